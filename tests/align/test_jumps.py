"""The gap aligner with jumps and cheaper transitions, against the recurrence in plain Python."""

import math

from helpers import dna, genome, mutate
from hypothesis import given, settings
from hypothesis import strategies as st

from colinea.align._gotoh import align_pair
from colinea.align.scores import Scores


def pair_score(a, b, scores):
    if "N" in (a, b):
        return -1
    return (
        scores.match if a == b else -scores.transition if a + b in "AGA CTC" else -scores.mismatch
    )


def best_score(a, b, scores):
    """`peak` is the best score of any cell above and to the left, from which a jump may come."""
    dead = [-math.inf] * (len(b) + 1)
    best, deleted, peak = dead, dead, dead
    for i in range(len(a) + 1):
        above, best, deleted, peak, inserted = best, [*dead], [*deleted], [*peak], -math.inf
        for j in range(len(b) + 1):
            deleted[j] = max(deleted[j], above[j] - scores.open) - scores.extend
            own = max(deleted[j], 0 if i == j == 0 else -math.inf)
            if j:
                inserted = max(inserted, best[j - 1] - scores.open) - scores.extend
                own, peak[j] = max(own, inserted), max(peak[j], peak[j - 1])
            if i and j:
                own = max(own, above[j - 1] + pair_score(a[i - 1], b[j - 1], scores))
            best[j], peak[j] = max(own, peak[j] - scores.jump), max(peak[j], own)
    return best[-1]


@st.composite
def pairs(draw):
    """Related flanks, perhaps around stretches that only one has."""
    seed, lengths = draw(st.integers(0, 1000)), st.sampled_from([0, 1, 7, 40])
    left, right = dna(draw(lengths), seed), dna(draw(lengths) + 1, seed + 1, "ACGT" * 9 + "N")
    changed = (mutate(side, draw(st.sampled_from([0, 0.2])), seed, 0.03) for side in (left, right))
    return left + dna(draw(lengths), 2) + right, dna(draw(lengths), 3).join(changed) or "A"


models = st.builds(
    Scores,
    st.integers(1, 5),
    st.integers(4, 9),
    st.integers(1, 4),
    st.integers(0, 20),
    st.integers(1, 4),
    st.integers(1, 90),
    st.just(0),
    st.just(0),
)


@settings(max_examples=150)
@given(pairs(), models, st.booleans(), st.sampled_from([0, 200]))
def test_the_score_is_the_best_and_the_path_has_it(pair, scores, baseline, trace_cells):
    both = genome(*pair)
    a, b = (both.codes[start:] for start in both.records.starts)
    score, segments = align_pair(a, len(pair[0]), b, len(pair[1]), scores, baseline, trace_cells)
    i = j = total = 0
    for x, y, length in [*segments.reshape(-1, 3).tolist(), (*map(len, pair), 0)]:
        gaps = sum(scores.open + scores.extend * gap for gap in (x - i, y - j) if gap)
        i, j = x + length, y + length
        total += sum(
            pair_score(*two, scores) for two in zip(pair[0][x:i], pair[1][y:j], strict=True)
        )
        total -= min(gaps, scores.jump)
    assert score == total == best_score(*pair, scores)
