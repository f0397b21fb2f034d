"""Choosing a stretch of one genome, and finding what faces it in the other."""

import re
from decimal import Decimal

import numpy as np

from colinea.errors import UsageError
from colinea.figures.axis import Axis
from colinea.figures.segments import Segments
from colinea.figures.words import short_names
from colinea.genome import Records

_NUMBER = r"(\d[\d,_]*(?:\.\d+)?)\s*([kmg]?)(?:bp?)?"
_RANGE = re.compile(rf"(?:(.*):)?\s*{_NUMBER}\s*(?:-|–|\.\.)\s*{_NUMBER}\s*", re.IGNORECASE)
_UNITS = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
#: If this share of what faces a region lies in one place, stray copies elsewhere are left out.
_DOMINANT = 0.9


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
    hits = hits.take(np.lexsort((hits.qry_start, hits.qry)))
    apart = (np.diff(hits.qry) != 0) | (hits.qry_start[1:] - hits.qry_end[:-1] > region.span)
    place = np.append(0, np.cumsum(apart))
    bases = np.bincount(place, hits.qry_end - hits.qry_start)
    if bases.max() >= _DOMINANT * bases.sum() and len(np.unique(hits.qry)) == 1:
        hits = hits.take(place == bases.argmax())

    start, end = other.records.lengths.copy(), np.zeros(len(other.records), np.int64)
    np.minimum.at(start, hits.qry, hits.qry_start)
    np.maximum.at(end, hits.qry, hits.qry_end)
    shown = end[other.record] > 0
    record = other.record[shown]
    reverse = other.reverse[shown] & (len(record) > 1)
    return Axis(other.name, other.records, record, start[record], end[record], reverse)
