"""Insertions, deletions and duplications: what one genome has more of between two alignments."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from colinea.align.columns import Columns
from colinea.align.table import MATCH, Alignments
from colinea.arrays import Ints, offsets_of
from colinea.differences.blocks import FREE, Blocks, Side
from colinea.differences.event import Event, Span
from colinea.intervals import Intervals

#: This many ambiguous bases in a gap are taken for a scaffold's filler, whose length is a guess.
FILLER_LENGTH = 10
#: Two unaligned stretches that differ in length by less than this share have merely diverged.
SURPLUS_SHARE = 0.25
#: An insertion is a duplication if this share of it aligns to the reference.
COPIED_SHARE = 0.8


def gap_events(
    pieces: Blocks, copies: Alignments, ambiguous: tuple[Intervals, Intervals], min_length: int
) -> list[Event]:
    """The events between `pieces`, which has a block for each alignment that is no stray."""
    deletions = [
        Event("deletion", gap, site, bool(pieces.qry.reverse[block]), length)
        for gap, site, block, length in _surplus(pieces.ref, pieces.qry, *ambiguous, min_length)
    ]
    insertions = [
        Event("insertion", site, gap, bool(pieces.qry.reverse[block]), length)
        for gap, site, block, length in _surplus(
            pieces.qry, pieces.ref, *ambiguous[::-1], min_length
        )
    ]
    deleted = Intervals.of_spans([event.ref for event in deletions]).union()
    return [*deletions, *_with_duplications(insertions, copies, deleted)]


def _surplus(
    side: Side, other: Side, ambiguous: Intervals, other_ambiguous: Intervals, min_length: int
) -> Iterator[tuple[Span, Span, int, int]]:
    """The gaps of `side` that are longer than what lies beyond either flank in the other genome.

    Each comes with the longer of those two sites, the block beside it and the difference.
    """
    ends = side.lower_end[side.links[side.lower_end] != FREE]
    facing = side.links[ends]
    room = other.gaps.length
    unknown = (other.links == FREE) | (other_ambiguous.bases_in(other.gaps) >= FILLER_LENGTH)
    flank = np.where(room[ends] >= room[facing], ends, facing)
    gaps, sites = side.gaps[ends], other.gaps[flank]
    surplus = gaps.length - ambiguous.bases_in(gaps) - sites.length
    found = surplus >= np.maximum(SURPLUS_SHARE * sites.length, min_length)
    found &= ~unknown[ends] & ~unknown[facing]
    rows = np.column_stack([gaps.start, gaps.end, sites.start, sites.end, flank // 2, surplus])
    for start, end, site_start, site_end, block, length in rows[found].tolist():
        yield (start, end), (site_start, site_end), block, length


def _with_duplications(
    insertions: list[Event], copies: Alignments, deleted: Intervals
) -> Iterator[Event]:
    """The insertions, as duplications where they repeat something that the query still has."""
    gaps = Intervals.of_spans([event.qry for event in insertions])
    ref_spans, qry_spans = copies.on_axes()
    gap, copy, shared = gaps.overlaps(qry_spans)
    kept = (2 * deleted.bases_in(ref_spans) < ref_spans.length)[copy]
    gap, copy, shared = gap[kept], copy[kept], shared[kept]
    matching = shared * (copies.columns(MATCH) / np.maximum(copies.columns(), 1))[copy]
    copy = copy[np.lexsort((ref_spans.start[copy], -matching, gap))]
    bounds = offsets_of(np.bincount(gap, minlength=len(gaps))).tolist()
    for event, (first, last) in zip(insertions, pairwise(bounds), strict=True):
        rows, (start, end) = copy[first:last], event.qry
        parts = Intervals(qry_spans.start[rows].clip(start), qry_spans.end[rows].clip(None, end))
        if parts.union().length.sum() < COPIED_SHARE * (end - start):
            yield event
            continue
        reverse = bool(copies.reverse[rows[0]])
        source = _source(copies, rows, parts)
        yield Event(
            "duplication", source, event.qry, reverse, event.length, reverse != event.reverse
        )


def _source(copies: Alignments, rows: Ints, parts: Intervals) -> Span:
    """Where the best of `rows` puts its part, and the next best theirs if they carry on from it."""
    low, high = int(parts.start[0]), int(parts.end[0])
    columns = Columns(copies.take(rows))
    sources = columns.project(columns.whole.row, parts, columns.qry, columns.ref)
    start, end = int(sources.start[0]), int(sources.end[0])
    cells = np.column_stack([rows, parts.start, parts.end, sources.start, sources.end])
    for row, part_start, part_end, more_start, more_end in cells.tolist():
        added = max(low - part_start, 0) + max(part_end - high, 0)
        carries_on = max(more_start - end, start - more_end) <= added
        if 2 * added > part_end - part_start and carries_on and _same_strand(copies, row, rows[0]):
            start, end = min(start, more_start), max(end, more_end)
            low, high = min(low, part_start), max(high, part_end)
    return start, end


def _same_strand(copies: Alignments, one: int, other: int) -> bool:
    return all(column[one] == column[other] for column in (copies.ref, copies.reverse))
