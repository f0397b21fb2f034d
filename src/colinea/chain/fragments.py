"""Runs of matches cut into fragments: what the optimal chainer weighs and links."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from colinea import strands
from colinea.arrays import Floats, Ints, offsets_of, ranges, run_sums
from colinea.chain.settings import ChainSettings
from colinea.chain.table import Chains
from colinea.intervals import Intervals

#: A run is cut about this often, so that a chain can leave it for another copy of a tandem repeat.
_FRAGMENT_BASES = 512
#: A match weighs its length less this, so that a difference costs more than its one base.
_BREAK_COST = 4
#: A run weighs at least this, since it passed a test against chance that its matches do not show.
_LEAST_WEIGHT = 41
#: A fragment's share of its weight falls from 1 to `REPEAT_SHARE` between these numbers of copies.
_UNIQUE_COPIES, _REPEAT_COPIES = 1.3, 1.8
REPEAT_SHARE = 1 / 32
#: The most bases that a link skips.
_REACH = 100_000


class Costs(NamedTuple):
    """What a link costs; `_fragments.pxd` explains the fields."""

    link: float
    distance: float
    shift: float
    base: float
    reach: int
    query_only: bool = False


def costs_of(settings: ChainSettings) -> Costs:
    """The costs between fragments, in matching bases."""
    if not settings.charges_gaps:
        return Costs(0, 0, 0, 0, _REACH, settings.objective == "coverage")
    unit = settings.gap_cost
    return Costs(0, 10 * unit, 30 * unit, unit / 200, _REACH)


@dataclass(frozen=True, eq=False)
class Fragments:
    """Fragment `i` is rows `offsets[i]:offsets[i + 1]` of the runs' matches."""

    offsets: Ints
    run: Ints
    #: Shape (n, 6): x and y of the start, of the end, and of the starts of the two records.
    boxes: Ints
    weight: Floats
    #: The part of the weight that counts, given the fragment's copies.
    share: Floats


def cut_fragments(runs: Chains, settings: ChainSettings) -> Fragments:
    """The fragments of every run, in order."""
    matches, sizes = runs.matches, np.diff(runs.offsets)
    x, y = matches.on_axes()
    starts_run = np.zeros(len(x), np.bool_)
    starts_run[runs.offsets[:-1]] = True
    # What each match adds to the one before it, which it may overlap.
    added = np.minimum(*(np.diff(start + matches.length, prepend=0) for start in (x, y)))
    added = np.where(starts_run, matches.length, np.minimum(added, matches.length))

    def boxes_of(first: Ints) -> Ints:
        last = np.append(first[1:], len(x))[: len(first)] - 1
        ends = x[last] + matches.length[last], y[last] + matches.length[last]
        return np.column_stack([x[first], y[first], *ends])

    along = x - np.repeat(x[runs.offsets[:-1]], sizes)
    first = np.flatnonzero(starts_run | (np.diff(along // _FRAGMENT_BASES, prepend=0) > 0))
    bases = run_sums(added, np.append(first, len(x)))
    records = matches.qry_records
    sides = spans_of(boxes_of(first), records.axis_length)
    copies = np.maximum(*(_copies(spans, bases) for spans in sides))
    # Where nothing else matches, no chain has reason to leave a run.
    alone = copies < 1.001
    kept = starts_run[first] | ~alone | ~np.roll(alone, 1)
    first, copies = first[kept], copies[kept]

    offsets = np.append(first, len(x))
    run, counts = np.searchsorted(runs.offsets, first, "right") - 1, np.diff(offsets)
    least = np.where(counts == sizes[run], _LEAST_WEIGHT, 1.0)
    weight = np.maximum(run_sums(added, offsets) - _BREAK_COST * counts, least)
    share = REPEAT_SHARE ** np.interp(copies, [_UNIQUE_COPIES, _REPEAT_COPIES], [0, 1])
    record, reverse = matches.qry[first], matches.reverse[first]
    floor_x = matches.ref_records.starts[matches.ref[first]]
    floor_y = strands.to_two_strand(records, record, 0 * record, records.lengths[record], reverse)
    boxes = np.column_stack([boxes_of(first), floor_x, floor_y])
    return Fragments(offsets, run, boxes, weight, share if settings.charges_gaps else share**0)


def spans_of(boxes: Ints, qry_axis_length: int) -> tuple[Intervals, Intervals]:
    """Boxes (x0, y0, x1, y1, ...) as intervals of the reference's axis and the query's."""
    x0, y0, x1, y1 = boxes.T[:4]
    start = strands.flip(y0, y1 - y0, 2 * qry_axis_length, y0 >= qry_axis_length)
    return Intervals(x0, x1), Intervals(start, start + y1 - y0)


def _copies(spans: Intervals, bases: Ints) -> Floats:
    """All the bases matched within each span, over the span's own."""
    edges, density = np.append(spans.start, spans.end), bases / spans.length
    order = np.argsort(edges, kind="stable")
    depth = np.cumsum(np.append(density, -density)[order])
    below = np.empty(len(edges))
    below[order] = np.cumsum(np.roll(depth, 1) * np.diff(edges[order], prepend=edges[order[:1]]))
    return (below[len(spans) :] - below[: len(spans)]) / bases


def members(runs: Chains, fragments: Fragments, chosen: Ints, sizes: Ints, score: Floats) -> Chains:
    """Chains of the chosen fragments' matches. Each chain takes the next `sizes[i]` fragments."""
    starts, counts = fragments.offsets[chosen], np.diff(fragments.offsets)[chosen]
    matches = runs.matches.take(ranges(starts, counts))
    return Chains(matches, offsets_of(counts)[offsets_of(sizes)], score)
