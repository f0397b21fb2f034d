import os
import pty
import re
import subprocess
import sys

import pytest
from helpers import dna, mutate, revcomp, run_colinea, write_fasta


@pytest.fixture
def pair(tmp_path):
    """The query has a second, reversed copy of the middle of the reference."""
    text = dna(6000)
    copy = revcomp(mutate(text[2000:3000], 0.05, 1, 0.01))
    qry = {"chr": mutate(text, 0.02, 2, 0.005), "copy": copy[:500] + "NY" + copy[502:]}
    return write_fasta(tmp_path / "ref.fa", {"chr": text}), write_fasta(tmp_path / "qry.fa", qry)


def rows(done):
    assert done.returncode == 0
    return [line.split("\t") for line in done.stdout.splitlines()]


def test_align_writes_paf_and_nothing_else(pair):
    done = run_colinea("align", *pair)
    (row,) = rows(done)
    assert done.stderr == ""
    assert [row[0], row[4], row[5], row[11]] == ["chr", "+", "chr", "60"]
    assert [tag[:4] for tag in row[12:]] == ["NM:i", "tp:A", "cg:Z", "cs:Z"]


def test_progress_shows_on_a_terminal_and_is_wiped(pair):
    terminal, stderr = pty.openpty()
    command = [sys.executable, "-m", "colinea", "align", *pair]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=stderr, check=True)
    shown = os.read(terminal, 10_000).decode()
    for descriptor in terminal, stderr:
        os.close(descriptor)
    assert re.search(r"colinea: [1-9]\d% in [\d.]+ s, finding matches", shown)
    assert shown.endswith("\r\x1b[K")


def test_refine_cuts_and_joins_again_with_every_tag(pair):
    copies = run_colinea("align", *pair, "--mapping", "all").stdout
    pieces = run_colinea("refine", "-", input=copies)
    assert [row[0] for row in rows(pieces)] == ["chr", "chr", "copy", "chr"]
    assert rows(pieces)[1][7:9] == rows(pieces)[2][7:9]
    assert "\t".join(rows(pieces)[2]) in copies
    assert run_colinea("refine", "-", "--mapping", "many-to-one", input=copies).stdout == copies


def test_refine_warns_of_m_and_leaves_out_what_it_cannot_know():
    done = run_colinea("refine", "-", input="q\t9\t0\t9\t+\tr\t9\t0\t9\t8\t9\t60\tcg:Z:9M\n")
    assert rows(done)[0][12:] == ["tp:A:P", "cg:Z:9M"]
    assert "overstates identity" in done.stderr


@pytest.mark.parametrize("mapping", ["all", "one-to-one", "many-to-one"])
def test_refine_of_nothing_is_nothing(mapping):
    done = run_colinea("refine", "-", "--mapping", mapping, input="")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-t", "0"], "must be a whole number from 1 up"),
        (["--min-identity", "70"], "min_identity must be at most 0.999, not 70.0"),
        (["--mapping", "best"], "invalid choice: 'best'"),
    ],
)
def test_a_bad_flag_is_a_usage_error(pair, options, message):
    done = run_colinea("align", *pair, *options)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
