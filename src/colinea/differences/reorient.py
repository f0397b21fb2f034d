"""The query, turned to follow the reference."""

import numpy as np

from colinea.arrays import Ints
from colinea.differences.layout import Layout
from colinea.genome import Genome, Records
from colinea.intervals import Intervals
from colinea.strands import flip, reverse_complement


def reoriented(qry: Genome, layout: Layout) -> Genome:
    """The records reordered, rotated and reverse-complemented, with their names and masking."""
    records, order = qry.records, layout.order
    # The axis is in the order of the names, so each record keeps its place on it.
    codes = np.array(qry.codes)
    for record in np.flatnonzero(layout.reverse | (layout.origin > 0)).tolist():
        turned = np.roll(qry.record_codes(record), -layout.origin[record])
        start = records.starts[record]
        codes[start : start + len(turned)] = (
            reverse_complement(turned) if layout.reverse[record] else turned
        )
    names = tuple(records.names[record] for record in order)
    reordered = Records(names, records.lengths[order], records.circular[order])
    return Genome(reordered, codes, _turned_mask(qry, layout))


def _turned_mask(qry: Genome, layout: Layout) -> Ints:
    record, start, end = Intervals(*qry.masked.T).in_records(qry.records)
    # Each interval is cut in two at the origin; one part is usually empty.
    cut = layout.origin[record].clip(start, end)
    record, start, length = (
        np.tile(record, 2),
        np.append(start, cut),
        np.append(cut - start, end - cut),
    )
    total = qry.records.lengths[record]
    start = flip((start - layout.origin[record]) % total, length, total, layout.reverse[record])
    start += qry.records.starts[record]
    masked = Intervals(start, start + length).union()
    return np.column_stack([masked.start, masked.end])
