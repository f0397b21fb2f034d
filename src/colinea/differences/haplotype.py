"""The reference with each block replaced by the query's, and the edits that make it so."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from colinea.align.columns import Columns
from colinea.align.table import DELETION, INSERTION, Alignments
from colinea.arrays import Bools, Bytes, Ints, offsets_of
from colinea.differences.blocks import Blocks
from colinea.differences.circles import SeamPart
from colinea.differences.event import size
from colinea.genome import AMBIGUOUS, Genome, Records
from colinea.intervals import Intervals
from colinea.strands import flip, reverse_complement

#: Records of the reference that start within the same stretch of this length are taken together.
BATCH_BASES = 2**24
#: Added to the code of an ambiguous base of the query, so that it equals none of the reference.
_FROM_QUERY = 16


@dataclass(frozen=True, eq=False)
class Haplotype:
    """A `window` of the reference's axis, in which each of `ref` gives way to that of `qry`.

    The window is whole records with a separator at each end. The haplotype's own positions count
    from its start. `gaps` has a row for each gap: its start and end on the reference's axis, the
    bases that the query has there, and the number of its seam or 0.
    """

    window: slice
    ref: Intervals
    qry: Intervals
    reverse: Bools
    gaps: Ints

    @cached_property
    def placed(self) -> Intervals:
        """Where each stretch of the query lies in the haplotype."""
        shift = offsets_of(self.qry.length - self.ref.length) - self.window.start
        return Intervals(self.ref.start + shift[:-1], self.ref.end + shift[1:])

    def bases(self, ref: Genome, qry: Genome) -> Bytes:
        """The haplotype's codes."""
        length = self.window.stop - self.window.start + (self.qry.length - self.ref.length).sum()
        codes = np.empty(length, np.uint8)
        rows = [self.ref.end, self.qry.start, self.qry.end, self.placed.start, self.reverse]
        x, h = self.window.start, 0
        for ref_end, start, end, place, reverse in np.column_stack(rows).tolist():
            codes[h:place] = ref.codes[x : x + place - h]
            x, h = ref_end, place + end - start
            new = codes[place:h]
            new[:] = reverse_complement(qry.codes[start:end]) if reverse else qry.codes[start:end]
            if new.max(initial=0) >= AMBIGUOUS:
                new[new >= AMBIGUOUS] += _FROM_QUERY
        codes[h:] = ref.codes[x : self.window.stop]
        return codes

    def edits(self) -> Ints:
        """Each gap's interval in the window and in the haplotype, and its seam; shape (n, 5)."""
        start, end, gained, seam = self.gaps.T
        x0, x1 = start - self.window.start, end - self.window.start
        h0 = x0 + offsets_of(gained - (x1 - x0))[:-1]
        return np.column_stack([x0, x1, h0, h0 + gained, seam])

    def stretch_of(self, spans: Intervals) -> Ints:
        """For intervals of the haplotype, the stretch that holds most of each, or else the next."""
        placed = self.placed
        first = np.searchsorted(placed.end, spans.start, "right").clip(max=len(placed) - 1)
        last = np.maximum(np.searchsorted(placed.start, spans.end) - 1, first)
        in_last = np.minimum(spans.end, placed.end[last]) - placed.start[last]
        return np.where(in_last > placed.end[first] - spans.start, last, first)

    def in_query(self, spans: Intervals, stretch: Ints) -> Intervals:
        """What each stretch holds of an interval of the haplotype, on the query's axis."""
        offset, room = self.placed.start[stretch], self.qry.length[stretch]
        start, end = ((position - offset).clip(0, room) for position in (spans.start, spans.end))
        low = self.qry.start[stretch] + flip(start, end - start, room, self.reverse[stretch])
        return Intervals(low, low + end - start)


def haplotypes(pieces: Alignments, blocks: Blocks, seams: list[SeamPart]) -> Iterator[Haplotype]:
    """The haplotype of every record that has a block, a batch at a time, in the axis's order."""
    ref, qry = blocks.ref.spans, blocks.qry.spans
    stretches = _in_order(
        np.column_stack([ref.start, ref.end, qry.start, qry.end, blocks.qry.reverse]),
        _seam_stretches(seams),
    )
    seam_gaps = [(*part.ref, sum(map(size, part.qry)), part.seam) for part in seams]
    gaps = _in_order(_gaps_within(pieces), _gaps_between(pieces, blocks), seam_gaps)
    gaps = _touching_joined(gaps[(gaps[:, 0] < gaps[:, 1]) | (gaps[:, 2] > 0)])
    for window in _windows(pieces.ref_records, stretches[:, 0]):
        own, own_gaps = (
            table[slice(*np.searchsorted(table[:, 0], [window.start + 1, window.stop]))]
            for table in (stretches, gaps)
        )
        x0, x1, y0, y1, reverse = own.T
        yield Haplotype(window, Intervals(x0, x1), Intervals(y0, y1), reverse > 0, own_gaps)


def _in_order(*tables: Ints | Sequence[tuple[int, ...]]) -> Ints:
    """The rows of all, by the interval in their first two columns. Ties stay as they come."""
    width = np.shape(tables[0])[1]
    rows = np.concatenate([np.asarray(table, np.int64).reshape(-1, width) for table in tables])
    return rows[np.lexsort((rows[:, 1], rows[:, 0]))]


def _touching_joined(gaps: Ints) -> Ints:
    """A deletion beside an insertion is one gap, inside an alignment as between two."""
    start, end, gained, seam = gaps.T
    first = np.flatnonzero(start != np.append(-1, end[:-1]))
    ends, seams = (np.maximum.reduceat(column, first) for column in (end, seam))
    return np.column_stack([start[first], ends, np.add.reduceat(gained, first), seams])


def _seam_stretches(seams: list[SeamPart]) -> list[tuple[int, ...]]:
    """Of a part's stretches in the query, the first takes the place of all its reference bases."""
    return [
        (part.ref[number > 0], part.ref[1], *span, part.reverse)
        for part in seams
        for number, span in enumerate(part.qry)
    ]


def _gaps_within(pieces: Alignments) -> Ints:
    ops = np.flatnonzero((pieces.op == INSERTION) | (pieces.op == DELETION))
    lost = Columns(pieces).ref.of_operations(pieces.op_rows(ops), ops)
    gained = pieces.op_length[ops] - lost.length
    return np.column_stack([lost.start, lost.end, gained, np.zeros_like(gained)])


def _gaps_between(pieces: Alignments, blocks: Blocks) -> Ints:
    """The gaps between the pieces that follow one another in a block."""
    ref, qry = pieces.on_axes()
    later = np.delete(np.arange(len(blocks.rows)), blocks.offsets[:-1])
    before, after = blocks.rows[later - 1], blocks.rows[later]
    gained = np.maximum(qry.start[after] - qry.end[before], qry.start[before] - qry.end[after])
    return np.column_stack([ref.end[before], ref.start[after], gained, np.zeros_like(gained)])


def _windows(records: Records, positions: Ints) -> Iterator[slice]:
    """Windows around the records that hold these positions, which are in order."""
    whole = Intervals.of_records(records)[records.locate(positions)[0]]
    batch = whole.start // BATCH_BASES
    first = np.flatnonzero(np.diff(batch, prepend=-1))
    last = np.flatnonzero(np.diff(batch, append=-1))
    for start, end in zip(whole.start[first].tolist(), whole.end[last].tolist(), strict=True):
        yield slice(start - 1, end + 1)
