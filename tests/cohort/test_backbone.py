import pytest
from drawn import write_results
from helpers import dna, mutate, revcomp

from colinea.cohort.backbone import find_backbone, write_backbone
from colinea.cohort.matrices import read_cohort
from colinea.io.tables import read_table

A, B, C, D, E, F = (dna(4000, seed) for seed in range(6))
#: A, C, E and F are all that every genome has in one order and direction.
TURNED = revcomp(A + revcomp(B) + C + D + E + F)
GENOMES = {
    "plain": {"chr": A + B + C + D + E + F},
    "inverted, reversed, rotated": {"chr": TURNED[6000:] + TURNED[:6000]},
    "draft": {"z": revcomp(E + F), "y": A + B + C[:2000], "x": C[2000:] + D},
    "lacking": {"chr": mutate(A + B + C + E + F, 0.01, indel_rate=0.001)},
}
PLAIN, TURNED_NAME, DRAFT, LACKING = GENOMES


@pytest.mark.parametrize(
    "pairs",
    [None, [(TURNED_NAME, PLAIN), (PLAIN, LACKING), (DRAFT, LACKING)]],
    ids=["all pairs", "a path of pairs"],
)
def test_the_backbone_is_what_all_share_in_order(tmp_path, pairs):
    pairs = write_results(tmp_path, GENOMES, pairs)
    write_backbone(tmp_path / "b.tsv", find_backbone(read_cohort(tmp_path, list(GENOMES), pairs)))
    rows = read_table(tmp_path / "b.tsv")

    own = [row for row in rows if row["genome"] == PLAIN]
    covered = {at for row in own for at in range(int(row["start"]), int(row["end"]))}
    expected = {*range(4000), *range(8000, 12_000), *range(16_000, 24_000)}
    assert len(covered ^ expected) < 100
    assert sum(int(row["shared_bases"]) for row in own) == pytest.approx(16_000, abs=150)

    def sequence(row):
        text = GENOMES[row["genome"]][row["record"]][int(row["start"]) : int(row["end"])]
        return revcomp(text) if row["strand"] == "-" else text

    assert len(rows) == len(own) * len(GENOMES)
    for row in rows:
        if row["genome"] != LACKING:
            assert sequence(row) == sequence(own[int(row["block"])])
