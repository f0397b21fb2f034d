"""Which gaps of the chains are searched again, and how `_reseed.pyx` scores what it finds there."""

from typing import NamedTuple

import numpy as np

from colinea.align.anchors import Anchors
from colinea.align.scores import Scores
from colinea.arrays import Bools, Bytes, Floats, Ints
from colinea.chain.fragments import Costs
from colinea.chain.runs import spans_of

#: A chain of less is a repeat or a single hit, which extension serves as well.
_STRONG_SCORE = 50
#: A gap of this many bases is searched only if this share of each side is in no better chain.
_LONG_GAP, _FREE_SHARE = 2000, 0.25


class Rules(NamedTuple):
    """How hits are scored and linked. `nats` is the worth of a point of `scores`."""

    scores: Scores
    nats: float
    #: In nats. Chance finds a hit of w nats in a room of d by s bases about d s / e^w times.
    costs: Costs = Costs(link=5, distance=0.6, shift=0.7, base=0, reach=2**40)


def worth_searching(chains: Anchors, score: Floats, qry_axis_length: int) -> Bytes:
    """1 for each anchor whose gap may be searched. The first chains have these falling scores."""
    strong = chains.first(int((score >= _STRONG_SCORE).sum()))
    searched = np.zeros(len(chains.x), np.uint8)
    searched[: len(strong.x)] = 1
    after, boxes = strong.gaps(_LONG_GAP)
    searched[after] = _mostly_free(strong, score, after, boxes, qry_axis_length)
    return searched


def _mostly_free(
    chains: Anchors, score: Floats, after: Ints, boxes: Ints, qry_axis_length: int
) -> Bools:
    """Which long gaps are not filled by what far better chains have between their own."""
    bounds = np.sort(np.append(after, chains.offsets))
    first, last = bounds[:-1], bounds[1:] - 1
    starts = chains.x[first], chains.y[first]
    ends = chains.x[last] + chains.length[last], chains.y[last] + chains.length[last]
    stretches = spans_of(np.column_stack([*starts, *np.maximum(starts, ends)]), qry_axis_length)
    level = np.log2(score[: chains.chains]).astype(np.int64) // 2
    stretch_level, gap_level = (
        level[np.searchsorted(chains.offsets, rows, "right") - 1] for rows in (first, after)
    )
    free = np.ones(len(after), np.bool_)
    for number in np.flatnonzero(np.bincount(gap_level)):
        own = gap_level == number
        for taken, gaps in zip(stretches, spans_of(boxes[own], qry_axis_length), strict=True):
            filled = taken[stretch_level > number].union().bases_in(gaps)
            free[own] &= filled <= (1 - _FREE_SHARE) * gaps.length
    return free
