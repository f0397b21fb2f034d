import numpy as np
import pytest
from helpers import dna, genome, mutate, revcomp
from hypothesis import given, settings
from hypothesis import strategies as st

from colinea.matches.adaptive import adaptive_matches
from colinea.matches.settings import MatchSettings


def rows(matches):
    columns = "ref", "ref_start", "qry", "qry_start", "length", "reverse"
    return list(zip(*(getattr(matches, name).tolist() for name in columns), strict=True))


def dot_matrix_mems(refs, qrys, min_length):
    """Runs along every diagonal of the dot matrix."""
    for r, a in enumerate(refs):
        for q, forward in enumerate(qrys):
            for reverse, b in enumerate([forward, revcomp(forward)]):
                x, y = np.frombuffer(a.encode(), "u1"), np.frombuffer(b.encode(), "u1")
                dots = (x[:, None] == y) & (y != ord("N"))
                for shift in range(-len(a), len(b)):
                    edges = np.flatnonzero(np.diff(dots.diagonal(shift), prepend=0, append=0))
                    for start, end in edges.reshape(-1, 2).tolist() if len(edges) else []:
                        if (length := end - start) >= min_length:
                            i, j = start + max(-shift, 0), start + max(shift, 0)
                            yield r, i, q, len(b) - j - length if reverse else j, length, reverse


@settings(max_examples=25)
@given(st.integers(0, 1000), st.sampled_from([0, 0.03, 0.2]), st.integers(12, 40))
def test_matches_are_exact_and_hold_every_long_mem(seed, rate, min_length):
    a, b = dna(200, seed), dna(90, seed + 1)
    refs = [a, b + "NN" + a[50:120]]
    qrys = [revcomp(mutate(a, rate, seed, rate / 10)), mutate(b, rate, seed) + "NN"]
    found = rows(
        adaptive_matches(genome(*refs), genome(*qrys), MatchSettings(min_length=min_length), 1)
    )
    assert len(set(found)) == len(found)
    assert set(dot_matrix_mems(refs, qrys, min_length)) <= set(found)
    for r, i, q, j, length, reverse in found:
        text = qrys[q][j : j + length]
        assert refs[r][i : i + length] == (revcomp(text) if reverse else text)
        assert len(text) == length > 0
        assert "N" not in text


def test_short_seeds_find_what_long_matches_miss():
    a = dna(20_000)
    b = "".join("CGTA"["ACGT".index(base)] if i % 9 == 8 else base for i, base in enumerate(a))
    found = adaptive_matches(genome(a), genome(b), MatchSettings(), 1)
    assert found.tally.counts["long_matches"] == 0
    assert found.length[found.ref_start == found.qry_start].sum() > 17_000


@pytest.mark.parametrize("unit", ["A", dna(171)])
def test_a_repeat_past_the_budget_is_still_covered(unit):
    text = unit * (300_000 // len(unit))
    found = adaptive_matches(genome(text), genome(text), MatchSettings(), 2)
    assert found.tally.budgets["seed_occurrences"] > 0
    assert len(found) < 2000
    assert found.length[found.ref_start == found.qry_start].sum() == len(text)
