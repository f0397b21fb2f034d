"""Laying one genome's records along another genome's axis."""

from dataclasses import replace

import numpy as np

from colinea.align.table import Alignments
from colinea.arrays import Bools
from colinea.differences.layout import Layout, place_records
from colinea.figures.axis import Axis, place
from colinea.figures.segments import Segments
from colinea.figures.words import listed
from colinea.genome import Records

#: A guide with this many times the follower's records is a draft, and guides as one sequence.
_DRAFT_RATIO = 10
#: A record is placed if its aligned share is at least this much of its genome's.
_LEAST_SHARE = 0.2


def layout_along(guide: Axis, follower: Axis, segments: Segments) -> Layout:
    """Where the query's records lie along the reference as `guide` draws it, turned or not.

    `follower` is the query as its file has it.
    """
    lines = place(segments.renumbered(), guide, follower)
    first = np.flatnonzero(np.diff(guide.record, prepend=-1))
    if len(first) > _DRAFT_RATIO * len(follower) and guide.is_arranged:
        first = first[:1]
    edges = np.append(guide.edges[first], guide.edges[-1])
    ref = np.searchsorted(edges, lines.x0, "right") - 1
    qry = segments.qry[lines.row]
    qry_start, qry_end = np.sort([lines.y0, lines.y1], axis=0) - follower.edges[qry]
    rows = Alignments(
        ref_records=Records.of([f"{i:09}" for i in range(len(first))], np.diff(edges)),
        qry_records=follower.records,
        ref=ref,
        ref_start=lines.x0 - edges[ref],
        ref_end=lines.x1 - edges[ref],
        qry=qry,
        qry_start=qry_start,
        qry_end=qry_end,
        reverse=lines.reverse,
        mapq=np.zeros(len(lines), np.int64),
        primary=np.ones(len(lines), np.bool_),
        offsets=np.zeros(len(lines) + 1, np.int64),
        op=np.empty(0, np.uint8),
        op_length=np.empty(0, np.int64),
    )
    layout = place_records(rows.take(_telling(rows)))
    return _without_needless_rotations(layout, rows)


def _telling(rows: Alignments) -> Bools:
    """The rows that say where a record belongs: a plasmid is not placed by one transposon."""
    size, records = rows.qry_end - rows.qry_start, rows.qry_records
    aligned = np.bincount(rows.qry, size, len(records))
    enough = aligned * records.bases >= _LEAST_SHARE * size.sum() * records.lengths
    telling: Bools = enough[rows.qry] & (size > 0) & (rows.ref_end > rows.ref_start)
    return telling


def _without_needless_rotations(layout: Layout, rows: Alignments) -> Layout:
    """An inversion across a circle's origin moves that origin, and is easier to read left alone."""
    origin = layout.origin.copy()
    for record in np.flatnonzero(origin):
        at, length = origin[record], rows.qry_records.lengths[record]
        own = np.flatnonzero(rows.qry == record)
        nearest = own[np.maximum(rows.qry_start[own] - at, at - rows.qry_end[own]).argmin()]
        if rows.reverse[nearest] != layout.reverse[record] and min(at, length - at) < length / 10:
            origin[record] = 0
    return replace(layout, origin=origin)


def arranged(axis: Axis, layout: Layout, *, rotate: bool = True) -> Axis:
    """A whole genome as a layout has it. A rotated record is two windows."""
    record = np.repeat(layout.order, 2)
    reverse = layout.reverse[record]
    origin = layout.origin[record] * rotate
    is_tail = (np.arange(len(record)) % 2 == 0) ^ reverse
    start = np.where(is_tail, origin, 0)
    end = np.where(is_tail, axis.records.lengths[record], origin)
    kept = end > start
    return replace(
        axis, record=record[kept], start=start[kept], end=end[kept], reverse=reverse[kept]
    )


def arrangement_note(axis: Axis, guide: Axis) -> list[str]:
    """Says how an axis departs from its genome's file, if it does."""
    if not axis.is_arranged:
        return []
    records = len(np.unique(axis.record))
    rotated, flipped = len(axis) - records, len(np.unique(axis.record[axis.reverse]))
    mark = ["A white mark shows where a rotated record starts."] if rotated else []
    if records == 1:
        ways = listed(["reversed"] * flipped + ["rotated"] * rotated)
        return [f"{axis.name} is drawn {ways} to follow {guide.name}.", *mark]
    ways = listed(
        [
            f"{n:,} of {records:,} {way}"
            for n, way in ((flipped, "reversed"), (rotated, "rotated"))
            if n
        ]
    )
    order = f"Records of {axis.name} are ordered and oriented along"
    return [f"{order} {guide.name}{f' ({ways})' if ways else ''}.", *mark]
