"""A comparison's TSV and BED files."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from colinea.arrays import run_sums
from colinea.differences.comparison import Comparison
from colinea.differences.settings import BLOCKS, COMPARED, REARRANGEMENTS, RECORDS, UNALIGNED
from colinea.genome import Records
from colinea.intervals import Intervals
from colinea.io.atomic import write_text
from colinea.io.tables import write_table

Row = tuple[object, ...]

_PLACE = "ref ref_start ref_end qry qry_start qry_end strand"


def write_tables(folder: Path, comparison: Comparison) -> None:
    """Write them all."""
    for name, header, rows in (
        (REARRANGEMENTS, f"type {_PLACE} length inverted", _events),
        (BLOCKS, f"{_PLACE} type alignments identity", _blocks),
        (
            RECORDS,
            "genome record length aligned_bases ref ref_start order orientation origin_offset",
            _records,
        ),
        (UNALIGNED, "genome record start end ambiguous_bases", _unaligned),
    ):
        write_table(folder / name, header.split(), rows(comparison))
    records = comparison.ref.genome.records
    regions = _named(comparison.compared, records)
    lines = ("{}\t{}\t{}\n".format(*regions[i]) for i in _file_order(comparison.compared, records))
    write_text(folder / COMPARED, "".join(lines))


def _named(spans: Intervals, records: Records) -> list[tuple[str, int, int]]:
    rows = np.column_stack(spans.in_records(records)).tolist()
    return [(records.names[record], start, end) for record, start, end in rows]


def _file_order(spans: Intervals, records: Records) -> list[int]:
    order: list[int] = np.lexsort(spans.in_records(records)[::-1]).tolist()
    return order


def _events(comparison: Comparison) -> Iterator[Row]:
    ref, qry = comparison.ref.genome.records, comparison.qry.genome.records
    events = sorted(comparison.events, key=lambda event: (event.qry, event.type))
    ref_spans = Intervals.of_spans([event.ref for event in events])
    sources = _named(ref_spans, ref)
    targets = _named(Intervals.of_spans([event.qry for event in events]), qry)
    for row in _file_order(ref_spans, ref):
        event = events[row]
        strand, inverted = "+-"[event.reverse], "yes" if event.inverted else "no"
        yield event.type, *sources[row], *targets[row], strand, event.length, inverted


def _blocks(comparison: Comparison) -> Iterator[Row]:
    blocks, types = comparison.rearrangements.blocks, comparison.rearrangements.block_types
    ref, qry = (_named(side.spans, side.records) for side in (blocks.ref, blocks.qry))
    opens_alignment = np.diff(comparison.piece_rows[blocks.rows], prepend=-1) != 0
    counts = run_sums(opens_alignment.astype(np.int64), blocks.offsets).tolist()
    reverse = blocks.qry.reverse.tolist()
    identities = comparison.columns.grouped(blocks.rows, blocks.offsets).identities()
    for row in _file_order(blocks.ref.spans, blocks.ref.records):
        yield *ref[row], *qry[row], "+-"[reverse[row]], types[row], counts[row], identities[row]


def _records(comparison: Comparison) -> Iterator[Row]:
    layout, ref_names = comparison.layout, comparison.ref.genome.records.names
    columns = layout.ref, layout.ref_start, np.argsort(layout.order), layout.reverse, layout.origin
    places = np.column_stack(columns).tolist()
    for label, coverage in ("ref", comparison.ref), ("qry", comparison.qry):
        records = coverage.genome.records
        for record, aligned in enumerate(coverage.record_bases()):
            place: Row = (None,) * len(columns)
            if label == "qry" and layout.ref[record] >= 0:
                ref, start, rank, reverse, origin = places[record]
                place = ref_names[ref], start, rank, "+-"[reverse], origin
            yield label, records.names[record], records.lengths[record], aligned, *place


def _unaligned(comparison: Comparison) -> Iterator[Row]:
    for label, coverage in ("ref", comparison.ref), ("qry", comparison.qry):
        regions = _named(coverage.unaligned, coverage.genome.records)
        ambiguous = coverage.ambiguous.bases_in(coverage.unaligned).tolist()
        for region, count in zip(regions, ambiguous, strict=True):
            yield label, *region, count
