import gzip
import io
import zlib

import numpy as np
import pysam
import pysam.bcftools
import pytest

from colinea.formats.tabix import TBI_LIMIT, IndexedWriter, Lines
from colinea.io import bgzf

NAMES = ["b", "unused", "a"]


def some_lines(rng, longest):
    """Records, starts and ends, clustered so that blocks, windows and bins are all shared."""
    rows = []
    for record in 0, 2:
        clusters = np.append(rng.integers(0, longest - 300_000, 10), [0, longest - 300_000])
        start = np.sort(rng.choice(clusters, 3000) + rng.integers(0, 100_000, 3000))
        length = np.where(rng.random(3000) < 0.02, 4 ** rng.integers(1, 14, 3000), 1)
        end = np.minimum(start + length, longest)
        rows += np.column_stack([np.full(3000, record), start, end]).tolist()
    return rows


def text_of(record, start, end):
    cells = ("A" * (end - start), "C", ".") if end - start < 300 else ("A", "<DEL>", f"END={end}")
    return "{}\t{}\t.\t{}\t{}\t.\t.\tBEND=1;{}\n".format(NAMES[record], start + 1, *cells)


@pytest.mark.parametrize("longest", [400_000, TBI_LIMIT, TBI_LIMIT + 1, 2**31 - 1])
def test_htslib_finds_every_line_that_overlaps_a_region(tmp_path, longest):
    rng = np.random.default_rng(longest)
    rows, path = some_lines(rng, longest), tmp_path / "a.vcf.gz"
    with path.open("wb") as file:
        writer = IndexedWriter(file, csi=longest > TBI_LIMIT)
        for batch in np.split(np.array(rows), [0, 1, 2500, 2600]):
            writer.write(Lines.of("".join(text_of(*row) for row in batch.tolist()).encode()))
        index = writer.finish()
    assert gzip.decompress(path.read_bytes()).decode() == "".join(text_of(*row) for row in rows)
    assert gzip.decompress(index)[:3] == (b"TBI" if longest <= TBI_LIMIT else b"CSI")
    (tmp_path / "index").write_bytes(index)
    with pysam.TabixFile(str(path), index=str(tmp_path / "index")) as indexed:
        assert indexed.contigs == ["b", "a"]
        for row in rng.integers(0, len(rows), 60):
            record, low = rows[row][0], max(rows[row][rng.integers(1, 3)] - 1, 0)
            high = min(low + int(4 ** rng.integers(0, 10)), longest)
            found = [f"{line}\n" for line in indexed.fetch(NAMES[record], low, high)]
            overlapping = (r for r in rows if r[0] == record and r[1] < high and low < r[2])
            assert found == [text_of(*r) for r in overlapping]


def test_bcftools_counts_the_lines_from_the_index(tmp_path):
    header = b"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n"
    file = io.BytesIO()
    writer = IndexedWriter(file, csi=False)
    writer.write(Lines.of(header + 3 * text_of(0, 4, 5).encode()))
    (tmp_path / "a.vcf.gz.tbi").write_bytes(writer.finish())
    (tmp_path / "a.vcf.gz").write_bytes(file.getvalue())
    assert pysam.bcftools.index("--nrecords", str(tmp_path / "a.vcf.gz")).strip() == "3"


@pytest.mark.parametrize("library", [bgzf.quickest_zlib(), zlib])
def test_text_that_does_not_compress_still_fits_its_blocks(monkeypatch, library):
    monkeypatch.setattr(bgzf, "quickest_zlib", lambda: library)
    text = np.random.default_rng(1).bytes(3 * bgzf.BLOCK_TEXT + 1)
    blocks = bgzf.compressed(text)
    assert gzip.decompress(blocks.data) == text
    stated = [
        int.from_bytes(blocks.data[at + 16 : at + 18], "little") for at in blocks.offsets[:-1]
    ]
    assert stated == (np.diff(blocks.offsets) - 1).tolist()
