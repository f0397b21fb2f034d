"""The large differences between two genomes, from their one-to-one alignments."""

from dataclasses import dataclass

import numpy as np

from colinea.align.table import LONG_GAP, Alignments
from colinea.arrays import Ints
from colinea.differences.blocks import FREE, Blocks, Side, separate_blocks
from colinea.differences.event import Event, Span
from colinea.differences.gaps import gap_events
from colinea.differences.moves import Move, find_moves
from colinea.differences.synteny import syntenic_blocks
from colinea.intervals import Intervals


@dataclass(frozen=True, eq=False)
class Rearrangements:
    """The blocks, the type of each, and the events, save the indels within alignments.

    `events` may have some below the length that was asked for: those indels are still counted.
    """

    blocks: Blocks
    block_types: list[str]
    events: list[Event]


def find_rearrangements(
    alignments: Alignments,
    copies: Alignments,
    ambiguous: tuple[Intervals, Intervals],
    min_length: int,
) -> Rearrangements:
    """`ambiguous` is `Intervals.of_ambiguous` of each genome."""
    shortest = min(min_length, LONG_GAP)
    blocks = syntenic_blocks(alignments)
    events = gap_events(separate_blocks(alignments, blocks.rows), copies, ambiguous, shortest)
    types = ["syntenic"] * len(blocks)
    for move in reversed(find_moves(blocks)):
        if (event := _event(blocks, move)).length >= min_length:
            events.append(event)
            for block in move.blocks:
                types[block] = move.type
    return Rearrangements(blocks, types, events)


def _event(blocks: Blocks, move: Move) -> Event:
    members = np.array(move.blocks)
    ref_parts, qry_parts = _parts(blocks.ref, members), _parts(blocks.qry, members)
    ref, qry = (
        max(parts, key=lambda p: blocks.weight[p].sum()) for parts in (ref_parts, qry_parts)
    )
    heaviest = int(qry[blocks.weight[qry].argmax()])
    reverse = bool(blocks.qry.reverse[heaviest]) != (heaviest in move.turned)
    length = sum(end - start for start, end in (_span(blocks.ref, part) for part in ref_parts))
    spans = _span(blocks.ref, ref), _span(blocks.qry, qry)
    return Event(move.type, *spans, reverse, length, move.inverted)


def _span(side: Side, part: Ints) -> Span:
    return int(side.spans.start[part[0]]), int(side.spans.end[part[-1]])


def _parts(side: Side, members: Ints) -> list[Ints]:
    """The blocks in this genome's order, parted at the ends of records and at a circle's origin."""
    members = members[np.argsort(side.spans.start[members])]
    parts = []
    for part in np.split(members, np.flatnonzero(np.diff(side.record[members])) + 1):
        lower = side.lower_end[part]
        skips = side.links[lower[:-1] ^ 1] != lower[1:]
        if side.links[lower[0]] == side.links[lower[-1] ^ 1] == FREE and skips.any():
            distance = side.spans.start[part[1:]] - side.spans.end[part[:-1]]
            parts += np.split(part, [int((distance * skips).argmax()) + 1])
        else:
            parts.append(part)
    return parts
