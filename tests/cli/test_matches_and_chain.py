import subprocess
import sys

import pytest
from helpers import dna, revcomp, run_colinea, write_fasta


def table(*rows):
    lines = ["ref ref_start qry qry_start length strand", *rows]
    return "".join(line.replace(" ", "\t") + "\n" for line in lines)


def test_matches_of_both_strands_go_through_chain(tmp_path):
    a, b, c = (dna(size, size) for size in (30, 40, 50))
    ref = write_fasta(tmp_path / "ref.fa", {"r": f"{a}N{b}N{c}"})
    qry = write_fasta(tmp_path / "qry.fa", {"q": revcomp(f"{a}NN{c}"), "p": f"{b}N{a}"})
    matches = run_colinea("matches", ref, qry)
    assert (matches.returncode, matches.stderr) == (0, "")
    minus = "r 0 q 52 30 -", "r 72 q 0 50 -"
    assert matches.stdout == table("r 31 p 0 40 +", "r 0 p 41 30 +", *minus)
    chain = run_colinea("chain", "-", input=matches.stdout)
    assert chain.stdout == table("r 31 p 0 40 +", *minus)
    assert chain.stderr == "r\tp\t+\tmatches 1\tscore 40\nr\tq\t-\tmatches 2\tscore 80\n"


def test_no_match_is_no_error(tmp_path):
    ref, qry = (write_fasta(tmp_path / f"{n}.fa", {"r": dna(500, n)}) for n in (1, 2))
    matches = run_colinea("matches", ref, qry)
    chain = run_colinea("chain", "-", input=matches.stdout)
    for result in matches, chain:
        assert (result.returncode, result.stdout, result.stderr) == (0, table(), "")


def test_a_reader_may_stop_an_endless_listing(tmp_path):
    fasta = write_fasta(tmp_path / "g.fa", {"r": dna(500_000)})
    command = [sys.executable, "-m", "colinea", "matches", fasta, fasta, "--min-length", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        lines = [process.stdout.readline() for _ in range(2)]
        process.stdout.close()
        assert process.stderr.read() == b""
    assert lines[1] == b"r\t0\tr\t0\t500000\t+\n"


ROWS = "r 0 q 0 30 +", "r 25 q 28 20 +", "r 31 q 32 10 +", "r 900 q 900 25 +"


@pytest.mark.parametrize(
    ("flags", "rows", "scores"),
    [
        ("", [0, 2, 3], ["65"]),
        ("--objective coverage", [0, 1, 3], ["73"]),
        ("--objective gap-cost", [0, 2], ["39.85"]),
        ("--objective gap-cost --gap-cost 1 --local 21", [0, 2, 3], ["37", "25"]),
    ],
)
def test_objectives(flags, rows, scores):
    result = run_colinea("chain", "-", *flags.split(), input=table(*ROWS))
    assert result.stdout == table(*(ROWS[row] for row in rows))
    assert [line.split()[-1] for line in result.stderr.splitlines()] == scores


@pytest.mark.parametrize(
    ("flags", "text", "status", "message"),
    [
        ("--gap-cost 1", table(), 2, "add --objective gap-cost"),
        ("--objective gap-cost --gap-cost -1", table(), 2, "gap_cost must be at least 0"),
        ("", table("r x q 0 5 +"), 1, "standard input: line 2: ref_start must be"),
    ],
)
def test_errors_are_one_line_and_no_table(flags, text, status, message):
    result = run_colinea("chain", "-", *flags.split(), input=text)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (status, "", 1)
    assert message in result.stderr
