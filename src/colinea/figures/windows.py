"""Identity, differences and coverage in equal windows along the reference."""

from dataclasses import dataclass

import numpy as np

from colinea.align.columns import Columns
from colinea.align.table import DELETION, INSERTION, MATCH, MISMATCH, PAIRED, Alignments
from colinea.arrays import Floats, Ints
from colinea.geometry.axis import Axis
from colinea.intervals import Intervals

_MOST_WINDOWS, _SMALLEST_WINDOW = 500, 20
#: A window with a smaller share aligned has too few bases to give a rate.
_LEAST_ALIGNED = 0.05


@dataclass(frozen=True, eq=False)
class Windows:
    """One value per window, or NaN where too little aligns or the CIGARs do not tell."""

    size: int
    edges: Ints
    aligned: Floats
    identity: Floats
    #: Per aligned kilobase.
    mismatches: Floats
    indels: Floats


def measure_windows(alignments: Alignments, identity: Floats, axis: Axis) -> Windows:
    """Measure along an axis that shows each of its records once and forward.

    `identity` stands in for the alignments whose CIGAR is missing or has no = and X.
    """
    sizes = (m * 10**power for power in range(12) for m in (1, 2, 5))
    size = next(s for s in sizes if s >= max(axis.span / _MOST_WINDOWS, _SMALLEST_WINDOW))
    # The remainder joins the last window, since a sliver would have a wild rate.
    starts = axis.low + size * np.arange(max(round(axis.span / size), 1))
    edges = np.append(starts, axis.low + axis.span)

    a, rows = alignments, alignments.op_rows()
    spans = Columns(a).ref.of_operations(rows, np.arange(len(rows)))
    at = spans.start - a.ref_records.starts[a.ref][rows]
    # An insertion counts at the base before it.
    low, high = (
        _onto(axis, a.ref[rows], position)
        for position in (at - (a.op == INSERTION), at + spans.length)
    )

    def columns(op: int) -> Floats:
        chosen = a.op == op
        weight = a.op_length[chosen] if op == INSERTION else 1.0
        return _spread(edges, low[chosen], high[chosen], weight)

    row_low, row_high = _onto(axis, a.ref, a.ref_start), _onto(axis, a.ref, a.ref_end)
    has_cigar = np.diff(a.offsets) > 0
    vague = ~has_cigar | (a.columns(PAIRED) > 0)
    matches, mismatches = columns(MATCH), columns(MISMATCH)
    total = _spread(edges, row_low, row_high, 1.0)
    matches += _spread(edges, row_low[vague], row_high[vague], identity[vague])
    inserted = 0.0 if vague.any() else columns(INSERTION)
    gaps = ((a.op == INSERTION) | (a.op == DELETION)) & (high > low)
    covered = Intervals(row_low, row_high).union()
    aligned = _spread(edges, covered.start, covered.end, 1.0) / np.diff(edges)
    total[aligned < _LEAST_ALIGNED] = np.nan
    return Windows(
        size,
        edges,
        aligned,
        np.minimum(matches / (total + inserted), 1),
        mismatches * (np.nan if vague.any() else 1000) / total,
        np.histogram(low[gaps], edges)[0] * (1000 if has_cigar.all() else np.nan) / total,
    )


def _onto(axis: Axis, record: Ints, position: Ints) -> Ints:
    """Positions on the axis. Those outside it go to an edge, so intervals there have no length."""
    start, end, edge = np.full((3, len(axis.records)), axis.low)
    start[axis.record], end[axis.record], edge[axis.record] = axis.start, axis.end, axis.edges[:-1]
    placed: Ints = np.clip(position, start[record], end[record]) + (edge - start)[record]
    return placed


def _spread(edges: Ints, low: Ints, high: Ints, weight: Floats | Ints | float) -> Floats:
    """In each window, the summed overlap with intervals, each times its weight."""
    weights = np.broadcast_to(weight, low.shape).astype(np.float64)
    sums = np.zeros(len(edges))
    for position, sign in ((low, 1), (high, -1)):
        # An end adds its weight to the rest of its own window and to the whole of all later ones.
        window = np.searchsorted(edges, position, "right") - 1
        rest = np.append(edges[1:], edges[-1])[window] - position
        sums += sign * np.bincount(window, weights * rest, len(edges))
        before = np.cumsum(np.bincount(window, weights, len(edges)))[:-2]
        sums[1:-1] += sign * before * np.diff(edges)[1:]
    return sums[:-1]
