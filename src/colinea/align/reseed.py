"""Searches the gaps of chains again, with seeds too short for the whole genomes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from colinea.align._reseed import Reseeder
from colinea.align.anchors import Anchors
from colinea.align.scores import Scores
from colinea.arrays import Bools, Bytes, Floats, Ints
from colinea.chain.fragments import Costs, spans_of
from colinea.parallel import map_threads, tasks_of

#: In nats. Chance finds a hit of w nats in a room of d by s bases about d s / e^w times.
LINK_COSTS = Costs(link=5, distance=0.6, shift=0.7, base=0, reach=2**40)
#: A chain of less is a repeat or a single hit, which extension serves as well.
_STRONG_SCORE = 50
#: A gap is searched if this share of each side is in no better chain. Otherwise its bases have a home.
_FREE_SHARE = 0.25
#: The sides of a gap that is searched for an inversion. A larger one shows in the first matches.
_MIN_TURNED, _MAX_TURNED = 30, 1000
EXTRA = 1
_TASK_BASES = 200_000


class Rules(NamedTuple):
    """How `_reseed.pyx` scores and links hits. `nats` is the worth of a point of `scores`."""

    scores: Scores
    nats: float
    max_exact_gap: int
    #: How many times to halve the seeds' hits by chance.
    extra_seed: int
    costs: Costs


def reseeded(
    codes: tuple[Bytes, Bytes], chains: Anchors, score: Floats, rules: Rules, threads: int
) -> Anchors:
    """The chains, whose scores fall, with further anchors in the long gaps of the strong ones."""
    strong = chains.first(np.count_nonzero(score >= _STRONG_SCORE))
    after, boxes = strong.gaps(1)
    long = (boxes[:, 2:] - boxes[:, :2]).max(axis=1) > rules.max_exact_gap
    after, boxes = after[long], boxes[long]
    free = _mostly_free(strong, score, after, boxes, len(codes[1]) // 2)
    gap, *found = _search(Reseeder.anchors, codes, boxes[free], rules, threads)
    before = after[free][gap]
    x, y, length = (np.insert(old, before, new) for old, new in zip(chains, found, strict=False))
    return Anchors.of(x, y, length, chains.offsets + np.searchsorted(before, chains.offsets))


def with_turned(codes: tuple[Bytes, Bytes], chains: Anchors, rules: Rules, threads: int) -> Anchors:
    """The chains, and one of a single anchor for each short gap that matches on the other strand."""
    after, boxes = chains.gaps(_MIN_TURNED)
    short = (boxes[:, 2:] - boxes[:, :2]).max(axis=1) <= _MAX_TURNED
    after, boxes = after[short], boxes[short]
    boxes[:, [1, 3]] = len(codes[1]) - boxes[:, [3, 1]]
    gap, x, y, length = _search(Reseeder.best_hits, codes, boxes, rules, threads)
    more = Anchors.joined(chains, Anchors.of(x, y, length))
    more.turned[after[gap]] = 1
    return more


def _mostly_free(
    chains: Anchors, score: Floats, after: Ints, boxes: Ints, qry_axis_length: int
) -> Bools:
    """Which long gaps are not filled by what far better chains have between their own."""
    bounds = np.unique(np.append(after, chains.offsets))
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


def _search(
    method: Callable[[Reseeder, Ints], Ints],
    codes: tuple[Bytes, Bytes],
    boxes: Ints,
    rules: Rules,
    threads: int,
) -> Ints:
    """The columns box, x, y and length of what `method` finds."""

    def run(task: slice) -> Ints:
        found = method(Reseeder(*codes, rules), boxes[task]).reshape(-1, 4)
        found[:, 0] += task.start
        return found

    sides = (boxes[:, 2:] - boxes[:, :2]).sum(axis=1)
    return np.concatenate(map_threads(run, tasks_of(sides, _TASK_BASES), threads)).T
