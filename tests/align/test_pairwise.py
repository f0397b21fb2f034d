import re

import numpy as np
import pytest
from Bio.Align import PairwiseAligner
from helpers import dna, genome, mutate
from hypothesis import given
from hypothesis import strategies as st

from colinea.align._gotoh import align_pair
from colinea.align.pairwise import edit_distance, global_alignment
from colinea.align.scores import plain_scores
from colinea.align.settings import Scoring

scorings = st.builds(
    Scoring,
    match=st.integers(0, 5) | st.just(100),
    mismatch=st.integers(1, 9),
    gap_open=st.integers(0, 12),
    gap_extend=st.integers(1, 4),
)


@st.composite
def related(draw):
    """Two sequences that differ by substitutions, small indels and perhaps a long one."""
    letters = draw(st.sampled_from(["ACGT", "AC", "A"]))
    seed = draw(st.integers(0, 1000))
    a = dna(draw(st.integers(1, 400)), seed, letters)
    b = mutate(a, draw(st.sampled_from([0, 0.02, 0.2, 0.7])), seed, indel_rate=0.03) or "A"
    cut, extra = draw(st.integers(0, len(b))), dna(draw(st.sampled_from([0, 0, 30, 90])), seed + 1)
    # The insertion and the loss at the far end push the best path off the main diagonal and back.
    b = b[:cut] + extra + b[cut:]
    return a, b[: draw(st.sampled_from([len(a), len(b)]))]


pairs = related() | st.tuples(*[st.text("ACGT", min_size=1, max_size=12)] * 2)


def biopython_score(a, b, scoring):
    return PairwiseAligner(
        mode="global",
        match_score=scoring.match,
        mismatch_score=-scoring.mismatch,
        open_gap_score=-scoring.gap_open - scoring.gap_extend,
        extend_gap_score=-scoring.gap_extend,
    ).score(a, b)


def replay(a, b, cigar, scoring):
    """The score of a CIGAR, which must be true to the sequences."""
    i = j = score = 0
    for digits, op in re.findall(r"(\d+)(.)", cigar):
        length = int(digits)
        if op in "=X":
            assert {x == y for x, y in zip(a[i:][:length], b[j:][:length], strict=True)} == {
                op == "="
            }
            score += length * (scoring.match if op == "=" else -scoring.mismatch)
        else:
            score -= scoring.gap_open + scoring.gap_extend * length
        i, j = i + length * (op != "I"), j + length * (op != "D")
    assert (i, j) == (len(a), len(b))
    return score


@given(pairs, scorings)
def test_score_is_biopythons_and_the_cigar_has_it(pair, scoring):
    score, cigar = global_alignment(*pair, scoring)
    assert score == biopython_score(*pair, scoring) == replay(*pair, cigar, scoring)


@given(pairs)
def test_edit_distance_is_biopythons(pair):
    unit = Scoring(match=0, mismatch=1, gap_open=0, gap_extend=1)
    distance, cigar = edit_distance(*pair)
    assert -distance == biopython_score(*pair, unit) == replay(*pair, cigar, unit)


@given(pairs, scorings, st.sampled_from([1, 100, 3000]))
def test_baseline_code_and_bounded_trace_give_the_same_score(pair, scoring, trace_cells):
    both = genome(*pair)
    a, b = (both.codes[start:] for start in both.records.starts)
    arguments = a, len(pair[0]), b, len(pair[1]), plain_scores(scoring)
    score, segments = align_pair(*arguments)
    assert np.array_equal(align_pair(*arguments, baseline=True)[1], segments)
    bounded_score, bounded = align_pair(*arguments, trace_cells=trace_cells)
    i = j = total = 0
    for x, y, length in [*bounded.reshape(-1, 3).tolist(), (*map(len, pair), 0)]:
        total -= sum(scoring.gap_open + scoring.gap_extend * gap for gap in (x - i, y - j) if gap)
        i, j = x + length, y + length
        same = int((a[x:i] == b[y:j]).sum())
        total += scoring.match * same - scoring.mismatch * (length - same)
    assert score == bounded_score == total


@pytest.mark.parametrize(
    ("ref", "qry", "expected"),
    [
        ("", "", (0, "")),
        ("ACG", "", (-10, "3D")),
        ("", "AC", (-8, "2I")),
        ("CAAAAG", "CAAAG", (4, "1=1D4=")),
        ("ACNNNNGT", "ACNNNNGT", (4, "2=4X2=")),
    ],
)
def test_known_alignments(ref, qry, expected):
    assert global_alignment(ref, qry) == expected


def test_a_100_kb_gap_is_traced_in_parts():
    a = dna(100_000)
    b = mutate(a, 0.01, indel_rate=0.001)
    score, cigar = global_alignment(a, b)
    assert replay(a, b, cigar, Scoring()) == score > 1.85 * len(a)
