"""Choosing a stretch of one genome, and finding what faces it in the other."""

import re
from decimal import Decimal

import numpy as np

from colinea.errors import UsageError
from colinea.figures.words import short_names
from colinea.genome import Records
from colinea.geometry.axis import Axis
from colinea.geometry.segments import Segments

_NUMBER = r"(\d[\d,_]*(?:\.\d+)?)\s*([kmg]?)(?:bp?)?"
_RANGE = re.compile(rf"(?:(.*):)?\s*{_NUMBER}\s*(?:-|–|\.\.)\s*{_NUMBER}\s*", re.IGNORECASE)
_UNITS = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
#: A place that holds this share of all that faces a region, or of all on its record, is shown
#: without the others, which would shrink it to a speck.
_ALONE, _ALONE_ON_RECORD = 0.95, 2 / 3


def parse_region(text: str, genome: str, records: Records) -> Axis:
    """`NAME`, `NAME:START-END`, or `START-END` in a genome of one record."""
    numbers = {name: i for i, name in enumerate(short_names(records.names))}
    numbers |= {name: i for i, name in enumerate(records.names)}
    found = None if text in numbers else _RANGE.fullmatch(text)
    name = found[1] if found else text
    if not name and len(records) == 1:
        name = records.names[0]
    if name not in numbers:
        known = ", ".join(records.names[:3]) + (", …" if len(records) > 3 else "")
        raise UsageError(
            f"region {text}: names no record of {genome} ({known or 'none aligns'}); "
            "write NAME or NAME:START-END"
        )
    length = int(records.lengths[numbers[name]])
    start, end = (_bases(found[2], found[3]), _bases(found[4], found[5])) if found else (0, length)
    if start >= min(end, length):
        raise UsageError(
            f"region {text}: holds none of the {length:,} bases of {name}; "
            "give a start below both that length and the end"
        )
    return Axis.window(genome, records, numbers[name], start, min(end, length))


def _bases(digits: str, unit: str) -> int:
    return int(Decimal(re.sub("[,_]", "", digits)) * _UNITS[unit.lower()])


def facing(segments: Segments, region: Axis, other: Axis) -> Axis:
    """The parts of the query's axis `other` that align to a `region` of the reference."""
    hits, _ = segments.clipped(region.record, region.start, region.end)
    hits = hits.take(hits.qry_end > hits.qry_start)
    if not len(hits):
        return other
    hits = _without_strays(hits.take(np.lexsort((hits.qry_start, hits.qry))), region.span)
    lengths = other.records.lengths
    start, end = lengths.copy(), np.zeros_like(lengths)
    np.minimum.at(start, hits.qry, hits.qry_start)
    np.maximum.at(end, hits.qry, hits.qry_end)
    # A record that lacks little is shown whole, and then needs no coordinates in its label.
    nearly_whole = (end > 0) & (lengths - (end - start) < region.span / 50)
    start[nearly_whole], end[nearly_whole] = 0, lengths[nearly_whole]
    shown = end[other.record] > 0
    record = other.record[shown]
    reverse = other.reverse[shown] & (len(record) > 1)
    return Axis(other.name, other.records, record, start[record], end[record], reverse)


def _without_strays(hits: Segments, reach: int) -> Segments:
    """Of hits in the query's order, those in its main places. A place has no gap above `reach`."""
    apart = (np.diff(hits.qry) != 0) | (hits.qry_start[1:] - hits.qry_end[:-1] > reach)
    place, size = np.append(0, np.cumsum(apart)), hits.qry_end - hits.qry_start
    in_place = np.bincount(place, size)[place]
    if (alone := in_place >= _ALONE * size.sum()).any():
        return hits.take(alone)
    main = in_place >= _ALONE_ON_RECORD * np.bincount(hits.qry, size)[hits.qry]
    return hits.take(main | ~np.isin(hits.qry, hits.qry[main]))
