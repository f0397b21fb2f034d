"""Each export is read by a program that its users would give it to."""

import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pysam
import pytest
from aligned_pairs import QRY_FLANKS, Planted, aligned_pair
from Bio import Align, AlignIO
from helpers import revcomp
from liftover import ChainFile

from colinea.errors import InputError
from colinea.exports.settings import FILES, ExportSettings
from colinea.exports.write import write_exports
from colinea.genome import Records
from colinea.readers.fasta import parse_fasta

CIGAR = "20=1X9=3I12=2D8=2X10=1I2D15="
ROWS = [
    Planted(CIGAR, False, "gi|9|<b>$x", "=q:1-5"),
    Planted(CIGAR + "1X4=", True, "chré", "@é|2"),
    Planted("40=", True, "*", "*"),
]
ALL = ExportSettings(exports=tuple(FILES))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports") / "it's a földer"
    folder.mkdir()
    write_exports(folder, *aligned_pair(*ROWS), ALL)
    return folder


def run(folder, program, *args):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    done = subprocess.run([program, *args], cwd=folder, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return [line.split("\t") for line in done.stdout.splitlines()]


def only(kind):
    return ExportSettings(exports=(kind,))


def test_the_declared_files_are_written_with_the_same_bytes_anywhere(folder, tmp_path):
    write_exports(tmp_path, *aligned_pair(*ROWS), ALL)
    files = {path.name: path.read_bytes() for path in folder.iterdir()}
    assert set(files) == {name for names in FILES.values() for name in names}
    assert files == {path.name: path.read_bytes() for path in tmp_path.iterdir()}


def test_samtools_reads_the_bam_through_its_index(folder):
    for row in ROWS[:2]:
        (line,) = run(folder, "samtools", "view", "alignments.bam", f"{row.ref_name}:10-20")
        before, after = QRY_FLANKS[::-1] if row.reverse else QRY_FLANKS
        assert line == [
            *(row.qry_name, "16" if row.reverse else "0", row.ref_name, str(row.ref_start + 1)),
            *("60", f"{before}H{row.cigar}{after}H", "*", "0", "0", row.qry_row.replace("-", "")),
            *("*", f"NM:i:{len(row.columns.replace('=', ''))}"),
        ]
    counts = run(folder, "samtools", "idxstats", "alignments.bam")
    assert [line[2] for line in counts] == ["1", "1", "1", "0", "0"]


def test_bam_is_sorted_with_one_primary_line_per_query(tmp_path):
    ref, qry, alignments = aligned_pair(Planted("30=", ref_name="a"), Planted("30=", ref_name="b"))
    rows = replace(
        alignments.take(np.array([1, 0, 0])),
        qry=np.zeros(3, np.int64),
        primary=np.array([True, False, True]),
    )
    write_exports(tmp_path, ref, qry, rows, only("bam"))
    with pysam.AlignmentFile(tmp_path / "alignments.bam") as bam:
        assert [(r.reference_name, r.flag) for r in bam] == [("a", 256), ("a", 2048), ("b", 0)]


def test_bam_holds_more_than_65535_operations(tmp_path):
    row = Planted("1=1X" * 40_000 + "1=", True)
    write_exports(tmp_path, *aligned_pair(row), only("bam"))
    (line,) = run(tmp_path, "samtools", "view", "alignments.bam", "ref:70000-70001")
    assert line[5] == f"11H{row.cigar}5H"


def test_bam_is_indexed_past_the_reach_of_bai(tmp_path):
    ref, qry, rows = aligned_pair(Planted("30="))
    far = replace(
        rows,
        ref_records=Records.of(["ref"], [2**30 + 100]),
        qry_records=Records.of(["qry"], [2**29]),
        ref_start=rows.ref_start + 2**30,
        ref_end=rows.ref_end + 2**30,
    )
    write_exports(tmp_path, ref, qry, far, only("bam"))
    (line,) = run(tmp_path, "samtools", "view", "alignments.bam", f"ref:{2**30}-{2**30 + 50}")
    assert (line[3], line[5]) == (str(2**30 + 8), f"5H30={2**28 - 1}H{2**28 + 1 - 35}H")


def test_what_bam_cannot_hold_is_refused(tmp_path):
    with pytest.raises(InputError, match="BAM cannot hold a query record name of over 254 bytes"):
        write_exports(tmp_path, *aligned_pair(Planted("9=", qry_name="q" * 255)), only("bam"))
    assert not list(tmp_path.iterdir())


def test_show_coords_reads_the_delta(folder):
    lines = run(folder, "show-coords", "-HT", "alignments.delta")
    for line, row in zip(lines, ROWS, strict=True):
        query = [row.qry_start + 1, row.qry_end][:: -1 if row.reverse else 1]
        assert [*map(int, line[:4])] == [row.ref_start + 1, row.ref_end, *query]
        identity = 100 * row.columns.count("=") / len(row.columns)
        assert float(line[6]) == pytest.approx(identity, abs=0.01)
        assert line[7:] == [row.ref_name, row.qry_name]


def test_show_snps_finds_the_planted_differences(folder):
    lines = run(folder, "show-snps", "-HT", "alignments.delta")
    for row in ROWS:
        expected = [
            (x + 1 if op != "I" else None, a, b, y + 1 if op != "D" else None)
            for (op, x, y), a, b in zip(row.positions(), row.ref_row, row.qry_row, strict=True)
            if op != "="
        ]
        found = [
            (None if a == "." else int(x), a, b, None if b == "." else int(y))
            for x, a, b, y, *_, name, _ in lines
            if name == row.ref_name
        ]
        dotted = [(x, a.replace("-", "."), b.replace("-", "."), y) for x, a, b, y in expected]
        assert sorted(found, key=str) == sorted(dotted, key=str)


def test_liftover_maps_every_base_through_the_chain(folder):
    chain = ChainFile(str(folder / "alignments.chain"))
    for row in ROWS:
        strand = "-" if row.reverse else "+"
        lifted = {x: [(row.qry_name, y, strand)] for op, x, y in row.positions() if op in "=X"}
        for x in range(len(row.ref)):
            assert chain[row.ref_name][x] == lifted.get(x, [])


def test_biopython_reads_the_maf(folder):
    with (folder / "alignments.maf").open(encoding="utf-8") as file:
        blocks = list(AlignIO.parse(file, "maf"))
        file.seek(0)
        coordinates = [block.coordinates[:, [0, -1]].tolist() for block in Align.parse(file, "maf")]
    for row, (ref, qry), ends in zip(ROWS, blocks, coordinates, strict=True):
        assert (ref.id, ref.seq) == (row.ref_name, row.ref_row)
        assert (qry.id, qry.seq) == (row.qry_name, row.qry_row)
        query = [row.qry_start, row.qry_end][:: -1 if row.reverse else 1]
        assert ends == [[row.ref_start, row.ref_end], query]


def test_the_reoriented_query_keeps_its_masking(tmp_path):
    row = Planted("500=", True)
    ref, _, alignments = aligned_pair(row)
    qry = parse_fasta(
        [f">qry\n{row.qry[:9].lower()}{row.qry[9:]}\n>apart\n{'a' * 20}".encode()], ""
    )
    write_exports(tmp_path, ref, qry, alignments, only("fasta"))
    records = (tmp_path / "reoriented.fa").read_text().split(">")[1:]
    flipped = revcomp(row.qry)
    assert ["".join(record.splitlines()[1:]) for record in records] == [
        flipped[:-9] + flipped[-9:].lower(),
        "a" * 20,
    ]


def test_no_alignments_give_valid_empty_files(tmp_path):
    write_exports(tmp_path, *aligned_pair(), ALL)
    assert (tmp_path / "alignments.chain").read_bytes() == b""
    with (tmp_path / "alignments.maf").open() as file:
        assert list(AlignIO.parse(file, "maf")) == []
    assert run(tmp_path, "samtools", "idxstats", "alignments.bam")[0] == ["alone", "30", "0", "0"]
    assert run(tmp_path, "show-coords", "-HT", "alignments.delta") == []
    assert run(tmp_path, "show-snps", "-HT", "alignments.delta") == []
