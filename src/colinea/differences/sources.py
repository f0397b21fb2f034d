"""Where in the reference a stretch that the query has gained was copied from."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from colinea.align.columns import Columns
from colinea.align.spell import spelled
from colinea.align.table import LONG_GAP, MATCH, Alignments
from colinea.arrays import offsets_of
from colinea.differences.event import Event, Span, size
from colinea.genome import AMBIGUOUS, Genome
from colinea.intervals import Intervals
from colinea.strands import reverse_complement

#: A stretch is a copy if this share of it aligns to the reference.
COPIED_SHARE = 0.8


class Source(NamedTuple):
    """An interval of the reference's axis, and the strand on which the copy aligns to it."""

    span: Span
    reverse: bool


class _Part(NamedTuple):
    """What one alignment holds of a stretch of the query, and where it puts that."""

    start: int
    end: int
    source_start: int
    source_end: int
    record: int
    reverse: int


def with_duplications(
    events: list[Event], genomes: tuple[Genome, Genome], copies: Alignments
) -> Iterator[Event]:
    """The events, with an insertion as a duplication if it repeats what the query still has."""
    insertions = []
    for event in events:
        if event.type != "insertion" or event.length < LONG_GAP:
            yield event
        elif repeat := _expanded_repeat(event, *genomes):
            yield event._replace(type="duplication", ref=repeat)
        else:
            insertions.append(event)
    lost = [event.ref for event in events if event.type in ("deletion", "replacement")]
    gained = Intervals.of_spans([event.qry for event in insertions])
    sources = find_sources(gained, genomes, copies, Intervals.of_spans(lost).union())
    for event, source in zip(insertions, sources, strict=True):
        if source is None:
            yield event
            continue
        inverted = source.reverse != event.reverse
        copy = event._replace(
            type="duplication", ref=source.span, reverse=source.reverse, inverted=inverted
        )
        # Contigs whose ends overlap make such a copy where a scaffold joins them.
        if not (copy.imprecise and is_tandem(copy)):
            yield copy


def is_tandem(duplication: Event) -> bool:
    """Whether the copy lies next to its source or within it, and runs the same way."""
    (start, end), site = duplication.ref, duplication.site
    beside = site is not None and start - LONG_GAP < site < end + LONG_GAP
    return beside and not duplication.inverted


def _expanded_repeat(insertion: Event, ref: Genome, qry: Genome) -> Span | None:
    """The units of the reference that a left-aligned insertion has exact further copies of."""
    (site, _), length = insertion.ref, insertion.length
    bases = qry.codes[slice(*insertion.qry)]
    if size(insertion.ref) or len(bases) != length or bases.max() >= AMBIGUOUS:
        return None
    text = (reverse_complement(bases) if insertion.reverse else bases).tobytes()
    unit = (text + text).find(text, 1)
    following = np.frombuffer(ref.codes[site : site + length].tobytes().ljust(length, b"-"), "u1")
    alike = int(np.append(following == np.frombuffer(text, "u1"), False).argmin())
    return (site, site + alike - alike % unit) if alike >= unit else None


def find_sources(
    stretches: Intervals, genomes: tuple[Genome, Genome], copies: Alignments, lost: Intervals
) -> list[Source | None]:
    """The source of each of these disjoint stretches of the query, outside the set `lost`."""
    ref_spans, qry_spans = copies.on_axes()
    stretch, copy, shared = stretches.overlaps(qry_spans)
    kept = (2 * lost.bases_in(ref_spans) < ref_spans.length)[copy]
    stretch, copy, shared = stretch[kept], copy[kept], shared[kept]
    parts = Intervals(
        np.maximum(qry_spans.start[copy], stretches.start[stretch]),
        np.minimum(qry_spans.end[copy], stretches.end[stretch]),
    )
    is_copy = parts.union().bases_in(stretches) >= COPIED_SHARE * stretches.length
    rows = np.flatnonzero(is_copy[stretch])
    used, row = np.unique(copy[rows], return_inverse=True)
    table, stretch, parts = spelled(copies.take(used), genomes), stretch[rows], parts[rows]

    columns = Columns(table)
    sources = columns.project(row, parts, columns.qry, columns.ref)
    matching = shared[rows] * (table.columns(MATCH) / np.maximum(table.columns(), 1))[row]
    cells = [parts.start, parts.end, sources.start, sources.end, table.ref[row], table.reverse[row]]
    best_first = np.column_stack(cells)[np.lexsort((sources.start, -matching, stretch))]
    bounds = offsets_of(np.bincount(stretch, minlength=len(stretches))).tolist()
    return [
        _source([_Part(*part) for part in best_first[first:last].tolist()])
        if first < last
        else None
        for first, last in pairwise(bounds)
    ]


def _source(parts: list[_Part]) -> Source:
    """Where the best part comes from, and the next best ones if they carry on from it."""
    best = parts[0]
    low, high, start, end = best[:4]
    for part in parts[1:]:
        added = max(low - part.start, 0) + max(part.end - high, 0)
        mostly_new = 2 * added > part.end - part.start
        carries_on = max(part.source_start - end, start - part.source_end) <= added
        if mostly_new and carries_on and (part.record, part.reverse) == (best.record, best.reverse):
            start, end = min(start, part.source_start), max(end, part.source_end)
            low, high = min(low, part.start), max(high, part.end)
    return Source((start, end), bool(best.reverse))
