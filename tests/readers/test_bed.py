import gzip

import pytest

from colinea.errors import InputError
from colinea.readers import bed
from colinea.readers.bed import read_bed

CLEAN = "chr1\t0\t10\nx,1|y\t5\t7\n"


def regions(tmp_path, data):
    path = tmp_path / "mask.bed"
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    return [region[1:] for region in read_bed(path)]


@pytest.mark.parametrize(
    "data",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        gzip.compress(CLEAN.encode(), mtime=0),
        "browser hide all\ntrack name=m\n# 1 2\n\nchr1 0  10 a phage\nx,1|y\t5\t7\t.\t0\t+",
        'chrom;chromStart;chromEnd\n"chr1";"0";"10"\n;;\nx,1|y;5;7;note\n',
        'Record,Start,End\nchr1,0,10\n"x,1|y",5,7\n',
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, data):
    assert regions(tmp_path, data) == [("chr1", 0, 10), ("x,1|y", 5, 7)]


def test_numbers_may_be_as_r_and_pandas_write_them(tmp_path):
    found = regions(tmp_path, "a\t1e+05\t1.1e+07\na\t0.0\t12.0\n")
    assert found == [("a", 100_000, 11_000_000), ("a", 0, 12)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("chr1\t5\n", "line 1 is not a record, a start and an end"),
        ("chr1\t1,000\t2,000\n", "line 1 is not"),
        ("chr1\t1,000,000\t2,000,000\n", "line 1 is not"),
        ("chr1\t5\t31 000\n", "line 1 is not"),
        ("chr1\t5\t1.23E+06\n", "line 1 is not"),
        ("chr1\t1\t2.5\n", "line 1 is not"),
        ("chr1\t-1\t5\n", "line 1 is not"),
        ("chr1\t1\t2\nchrom\tstart\tend\n", "line 2 is not"),
        (">chr1\nACGT\n", "line 1 is not"),
        ("chr1\t9\t5\n", "start 9 lies after the end 5"),
        (f"chr1\t0\t{2**35}\n", "past the end of any genome"),
        ("A" * 101, "line 1 has over 100 characters"),
        ("\n" * 6, "over 5 lines"),
    ],
)
def test_a_fault_is_named(tmp_path, monkeypatch, text, cause):
    monkeypatch.setattr(bed, "MAX_LINES", 5)
    monkeypatch.setattr(bed, "MAX_LINE_LENGTH", 100)
    with pytest.raises(InputError, match=f"mask.bed: .*{cause}"):
        regions(tmp_path, text)
