from helpers import dna, revcomp, write_fasta

from benchmarks.aligners import _delta_as_paf
from benchmarks.panel import Pair
from benchmarks.score import score


def test_scores_of_right_wrong_and_false_rows(tmp_path):
    a, b = dna(1000, 1), dna(300, 2)
    ref = write_fasta(tmp_path / "ref.fa", {"r": a})
    qry = write_fasta(tmp_path / "qry.fa", {"q": revcomp(a[:200] + a[203:403]), "other": b})
    right = "q\t400\t0\t400\t-\tr\t1000\t0\t403\t400\t403\t60\tcg:Z:200=3D200=\n"
    wrong = "other\t300\t0\t100\t+\tr\t1000\t500\t600\t100\t100\t60\tcg:Z:100=\n"
    truth, paf = tmp_path / "truth.paf", tmp_path / "found.paf"
    truth.write_text(right)
    paf.write_text(right + wrong)
    found = score(Pair(ref, qry, truth), paf)
    assert (found.good, found.junk, found.invalid) == (400, 100, 1)
    assert (found.recall, found.precision) == (1, 0.8)


def test_a_delta_becomes_paf():
    delta = "ref.fa qry.fa\nNUCMER\n>r q 20 30\n1 10 12 4 3 3 0\n3\n1\n-4\n0\n"
    assert _delta_as_paf(delta) == ["q\t30\t3\t12\t-\tr\t20\t0\t10\t0\t0\t255\tcg:Z:2M2D3M1I3M\n"]
