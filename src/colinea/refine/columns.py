"""Points along alignments, and their projection onto each genome.

The columns of all alignments are numbered end to end. A *point* lies between two columns, and a
*piece* is the columns between two points of one alignment.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from colinea.align.table import DELETION, INSERTION, MATCH, PAIRED, Alignments
from colinea.arrays import Bools, Ints, offsets_of, take_runs


class Pieces(NamedTuple):
    """Each piece's alignment, and its first and last point."""

    row: Ints
    start: Ints
    end: Ints

    def take(self, chosen: Ints | Bools) -> "Pieces":
        """The chosen pieces, in the order given."""
        return Pieces(self.row[chosen], self.start[chosen], self.end[chosen])


@dataclass(frozen=True)
class Count:
    """A running count of the columns of some operations."""

    #: The point before each operation and after the last, and the count there.
    points: Ints
    total: Ints

    def at(self, point: Ints) -> Ints:
        """The count at each point."""
        op = np.searchsorted(self.points, point, "right") - 1
        following = self.total[np.minimum(op + 1, len(self.total) - 1)]
        return np.minimum(self.total[op] + point - self.points[op], following)

    def first(self, count: Ints) -> Ints:
        """The first point at which each count is reached."""
        op = np.searchsorted(self.total, count, "left")
        return self.points[op] - (self.total[op] - count)

    def last(self, count: Ints) -> Ints:
        """The last point at which each count still holds."""
        op = np.searchsorted(self.total, count, "right") - 1
        return self.points[op] + (count - self.total[op])


@dataclass(frozen=True)
class Side:
    """The alignments as one genome sees them. Positions are on its axis."""

    start: Ints
    end: Ints
    #: Where an alignment's columns run down this genome.
    falling: Bools
    bases: Count
    #: The count of `bases` at each alignment's first point.
    base_offsets: Ints

    def intervals(self, pieces: Pieces) -> tuple[Ints, Ints]:
        """The start and end of each piece."""
        row = pieces.row
        low, high = (self.bases.at(point) - self.base_offsets[row] for point in pieces[1:])
        start = np.where(self.falling[row], self.end[row] - high, self.start[row] + low)
        return start, start + high - low

    def counts(self, row: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints]:
        """The count of `bases` on entering and on leaving an interval of each row."""
        low = np.where(self.falling[row], self.end[row] - end, start - self.start[row])
        return low + self.base_offsets[row], low + self.base_offsets[row] + end - start


class Columns:
    """Alignments, with the counts that turn points into positions and back."""

    def __init__(self, alignments: Alignments) -> None:
        self.alignments = table = alignments
        self.points = offsets_of(table.op_length)
        bounds = self.points[table.offsets]
        self.whole = Pieces(np.arange(len(table)), bounds[:-1], bounds[1:])
        self.matched = self._count((table.op == MATCH) | (table.op == PAIRED))
        ref, qry = table.on_axes()
        rising = np.zeros(len(table), np.bool_)
        self.ref = self._side(*ref, rising, INSERTION)
        self.qry = self._side(*qry, table.reverse, DELETION)

    def _count(self, counted: Bools) -> Count:
        return Count(self.points, offsets_of(self.alignments.op_length * counted))

    def _side(self, start: Ints, end: Ints, falling: Bools, absent: int) -> Side:
        bases = self._count(self.alignments.op != absent)
        return Side(start, end, falling, bases, bases.total[self.alignments.offsets[:-1]])

    def matches(self, pieces: Pieces) -> Ints:
        """Each piece's number of matching bases."""
        return self.matched.at(pieces.end) - self.matched.at(pieces.start)

    def trimmed(self, pieces: Pieces) -> Pieces:
        """The pieces that hold a match, cut back to their first and last one."""
        row, start, end = pieces.take(self.matches(pieces) > 0)
        return Pieces(
            row, self.matched.last(self.matched.at(start)), self.matched.first(self.matched.at(end))
        )

    def table(self, pieces: Pieces) -> Alignments:
        """Pieces as alignments of their own."""
        table, row = self.alignments, pieces.row
        first = np.searchsorted(self.points, pieces.start, "right") - 1
        sizes = np.searchsorted(self.points, pieces.end, "left") - first
        offsets, op_length = offsets_of(sizes), take_runs(table.op_length, first, sizes)
        op_length[offsets[:-1]] -= pieces.start - self.points[first]
        op_length[offsets[1:] - 1] -= self.points[first + sizes] - pieces.end
        ref, qry = table.ref[row], table.qry[row]
        ref_start, ref_end = np.array(self.ref.intervals(pieces)) - table.ref_records.starts[ref]
        qry_start, qry_end = np.array(self.qry.intervals(pieces)) - table.qry_records.starts[qry]
        return replace(
            table,
            ref=ref,
            ref_start=ref_start,
            ref_end=ref_end,
            qry=qry,
            qry_start=qry_start,
            qry_end=qry_end,
            reverse=table.reverse[row],
            mapq=table.mapq[row],
            primary=table.primary[row],
            offsets=offsets,
            op=take_runs(table.op, first, sizes),
            op_length=op_length,
        )


def joined(pieces: Pieces) -> Pieces:
    """Pieces in order, with those of one alignment that touch or overlap made one."""
    if not len(pieces.row):
        return pieces
    row, start, end = pieces.take(np.lexsort((pieces.start, pieces.row)))
    end = np.maximum.accumulate(end)
    apart = (row[1:] != row[:-1]) | (start[1:] > end[:-1])
    first, last = np.append(True, apart), np.append(apart, True)
    return Pieces(row[first], start[first], end[last])


def concatenated(*parts: Pieces) -> Pieces:
    """Several sets of pieces as one."""
    return Pieces(*(np.concatenate(column) for column in zip(*parts, strict=True)))
