"""The pieces of the map so far, in their order along each genome."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from colinea.align.columns import Columns, Pieces, Side
from colinea.arrays import Ints
from colinea.genome import Records

REF, QRY = 0, 1
Span = tuple[int, int]


class Piece(NamedTuple):
    """The columns `start:end` of an alignment. `spans` and `records` are by `REF` and `QRY`."""

    row: int
    start: int
    end: int
    reverse: bool
    spans: tuple[Span, Span]
    records: tuple[int, int]


class Facing(NamedTuple):
    """What one end of a piece meets on one genome, `gap` bases away.

    A piece's ends are 0 and 1, in the order of the reference. `piece` is None at a record's end.
    """

    piece: Piece | None
    end: int
    gap: int

    def same_as(self, other: "Facing") -> bool:
        """Whether both meet one end of one piece."""
        return self.piece is other.piece is not None and self.end == other.end


class _Line:
    """The pieces on one record, in order."""

    def __init__(self) -> None:
        self.starts: list[int] = []
        self.ends: list[int] = []
        self.pieces: list[Piece] = []


class Board:
    """Takes pieces that share no base. With `genomes=(QRY,)` they may share the reference's."""

    def __init__(self, columns: Columns, genomes: tuple[int, ...] = (REF, QRY)) -> None:
        table = columns.alignments
        self.genomes = genomes
        self.sides: tuple[Side, Side] = columns.ref, columns.qry
        self.records: tuple[Records, Records] = table.ref_records, table.qry_records
        self.placed: list[Piece] = []
        self._table = table
        self._lines: list[dict[int, _Line]] = [defaultdict(_Line), defaultdict(_Line)]
        self._bounds = [(r.starts.tolist(), (r.starts + r.lengths).tolist()) for r in self.records]

    def listed(self, pieces: Pieces) -> list[Piece]:
        """Columns of pieces as rows."""
        table, row = self._table, pieces.row
        columns: list[Ints] = [*pieces, table.ref[row], table.qry[row]]
        columns += [column for side in self.sides for column in side.intervals(pieces)]
        return [
            Piece(number, start, end, reverse, ((x0, x1), (y0, y1)), (ref, qry))
            for (number, start, end, ref, qry, x0, x1, y0, y1), reverse in zip(
                np.column_stack(columns).tolist(), table.reverse[row].tolist(), strict=True
            )
        ]

    def pieces(self) -> Pieces:
        """What has been placed, as columns."""
        return Pieces(*np.array([piece[:3] for piece in self.placed], np.int64).reshape(-1, 3).T)

    def place(self, piece: Piece) -> None:
        """Take a piece that `free_parts` gave."""
        self.placed.append(piece)
        for genome in self.genomes:
            line, (start, end) = self._lines[genome][piece.records[genome]], piece.spans[genome]
            at = bisect_left(line.starts, start)
            line.starts.insert(at, start)
            line.ends.insert(at, end)
            line.pieces.insert(at, piece)

    def free_parts(self, piece: Piece) -> list[Piece]:
        """The parts of a piece that pair only bases that are not taken."""
        taken = []
        for genome in self.genomes:
            line, (low, high) = self._lines[genome][piece.records[genome]], piece.spans[genome]
            for at in range(bisect_right(line.ends, low), bisect_left(line.starts, high)):
                if line.starts[at] <= low and line.ends[at] >= high:
                    return []
                taken.append((genome, max(line.starts[at], low), min(line.ends[at], high)))
        if not taken:
            return [piece]
        blocked = sorted(self.sides[g].points_of(piece.row, low, high) for g, low, high in taken)
        parts, start = [], piece.start
        for low, high in (*blocked, (piece.end, piece.end)):
            if low > start:
                ref, qry = (side.interval_of(piece.row, start, low) for side in self.sides)
                if ref[0] < ref[1] and qry[0] < qry[1]:
                    parts.append(Piece(piece.row, start, low, piece.reverse, (ref, qry), piece[5]))
            start = max(start, high)
        return parts

    def facing(self, piece: Piece, genome: int, *, around: bool = False) -> list[Facing]:
        """What each end of a piece meets. `around` takes the record for a circle."""
        record, (start, end) = piece.records[genome], piece.spans[genome]
        line = self._lines[genome][record]
        low, high = self._bounds[genome][0][record], self._bounds[genome][1][record]
        below, above = bisect_left(line.starts, start) - 1, bisect_left(line.starts, end)
        around = around and bool(line.pieces)
        found = [Facing(None, 0, start - low), Facing(None, 0, high - end)]
        if below >= 0 or around:
            other = line.pieces[below]
            gap = (start - line.ends[below]) % (high - low)
            found[0] = Facing(other, int(genome == REF or not other.reverse), gap)
        if above < len(line.pieces) or around:
            other = line.pieces[above % len(line.pieces)]
            gap = (other.spans[genome][0] - end) % (high - low)
            found[1] = Facing(other, int(genome == QRY and other.reverse), gap)
        return found[::-1] if genome == QRY and piece.reverse else found
