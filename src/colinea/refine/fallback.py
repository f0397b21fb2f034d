"""Greedy trimming, for the overlaps that are too tangled to refine."""

import numpy as np
from sortedcontainers import SortedList

from colinea.arrays import Ints
from colinea.refine.columns import Columns, Pieces, Side


class _Claims:
    """The disjoint intervals of one genome that are already taken."""

    def __init__(self, side: Side) -> None:
        self.side = side
        #: Starts and ends alternate, so a position is taken if an odd number lie at or below it.
        self.edges = SortedList()

    def blocked(self, piece: Pieces) -> list[tuple[int, int]]:
        """The runs of a piece's columns that hold taken bases, as pairs of points."""
        start, end = (int(value[0]) for value in self.side.intervals(piece))
        first, last = self.edges.bisect_right(start), self.edges.bisect_left(end)
        if start == end:
            return []
        edges = np.array([start] * (first % 2) + self.edges[first:last] + [end] * (last % 2), "i8")
        low, high = self.side.counts(piece.row, edges[0::2], edges[1::2])
        starts, ends = self.side.bases.last(low), self.side.bases.first(high)
        return list(zip(starts.tolist(), ends.tolist(), strict=True))

    def take(self, piece: Pieces) -> None:
        for position in (int(value[0]) for value in self.side.intervals(piece)):
            if position in self.edges:
                self.edges.remove(position)
            else:
                self.edges.add(position)


def trim_greedily(columns: Columns, pieces: Pieces, rank: Ints, one_to_one: bool) -> Pieces:
    """Each piece in its alignment's order of rank, less the bases that earlier ones took."""
    claims = [_Claims(side) for side in [columns.qry, columns.ref][: 1 + one_to_one]]
    kept = []
    for row, start, end in np.array(pieces).T[np.argsort(rank[pieces.row], kind="stable")].tolist():
        blocked = [run for side in claims for run in side.blocked(_piece(row, start, end))]
        for low, high in [*sorted(blocked), (end, end)]:
            if low > start:
                kept.append((row, start, low))
                for side in claims:
                    side.take(_piece(row, start, low))
            start = max(start, high)
    return Pieces(*np.array(kept, np.int64).reshape(-1, 3).T)


def _piece(row: int, start: int, end: int) -> Pieces:
    return Pieces(*np.array([[row], [start], [end]]))
