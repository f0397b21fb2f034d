import numpy as np
import pytest
from helpers import dna, genome

from benchmarks.large import sampled_score
from benchmarks.simulate_mammal import NO_PARTNER, SUFFIXES, TRUTH, Template, simulate_mammal
from colinea.io.tables import read_table
from colinea.readers.genomes import read_pair

ELEMENT = dna(1000, 1)
TEMPLATE = Template.of(genome("".join(dna(4000, 2 + i) + ELEMENT for i in range(100)) + "N" * 70))


def test_the_template_knows_its_repeats():
    assert TEMPLATE.repeated[:, 4000:].all()
    assert not TEMPLATE.repeated[:, :4000].any()


@pytest.mark.parametrize("rate", [0, 0.15])
def test_the_sampled_truth_pairs_bases_as_alike_as_was_asked(tmp_path, rate):
    for name in "ab":
        simulate_mammal(TEMPLATE, tmp_path / name, 5_200_001, rate)
    for suffix in SUFFIXES:
        assert (tmp_path / f"a{suffix}").read_bytes() == (tmp_path / f"b{suffix}").read_bytes()
    ref, qry = read_pair(tmp_path / "a.ref.fa", tmp_path / "a.qry.fa")
    assert ref.records.names == qry.records.names == tuple(f"chr{n}" for n in range(1, 12))
    assert ref.records.bases == 5_200_001
    truth = np.load(tmp_path / "a.truth.npy")
    truth = truth[truth["x"] != NO_PARTNER]
    old = ref.codes[ref.records.starts[truth["ref"]] + truth["x"]]
    new = qry.codes[qry.records.starts[truth["qry"]] + truth["y"]]
    events = read_table(tmp_path / "a.events.tsv")
    for event in events:
        if event["strand"] == "-":
            inside = (int(event["qry_start"]) <= truth["y"]) & (truth["y"] < int(event["qry_end"]))
            new[inside & (truth["qry"] == qry.records.names.index(event["qry"]))] ^= 3
    assert {event["strand"] for event in events} == {"+", "-"}
    assert (old != new).mean() == pytest.approx(rate, rel=0.1)


def test_the_sample_is_scored_through_the_cigar(tmp_path):
    rows = [(0, 5, 0, 105), (0, 15, 0, NO_PARTNER), (0, 25, 0, 140), (0, 90, 0, 500), (1, 2, 1, 17)]
    np.save(tmp_path / "truth.npy", np.array([*rows, (1, 7, 0, 12)], TRUTH))
    (tmp_path / "a.paf").write_text(
        "chr1\t99\t0\t30\t+\tchr1\t999\t100\t145\t0\t0\t60\tcg:Z:10=10I25D9=1X\tcs:Z:\n"
        "chr2\t99\t0\t20\t-\tchr2\t999\t0\t20\t0\t0\t60\tcg:Z:20M\n"
    )
    assert sampled_score(tmp_path / "truth.npy", tmp_path / "a.paf") == (3 / 5, 3 / 4)
