"""Inversions and translocations: the steps that put the query's blocks in the reference's order.

A *run* is a series of blocks with no breakpoint between them. The cheapest run that is out of
place is turned round or taken out, which mends its breakpoints and so lengthens the other runs,
until no breakpoint is left. Each event is thus found once, and an inner one before the one that
holds it. The method is greedy: tangled events get an explanation, not always the shortest.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from colinea.differences.blocks import FREE, Blocks

#: A step that leaves some of its breakpoints unmended costs this many times its run's length.
UNMENDED_COST = 100


@dataclass(frozen=True)
class Move:
    """An event and its blocks. `turned` has those that the events inside it had inverted."""

    type: str
    blocks: list[int]
    turned: frozenset[int]
    inverted: bool


@dataclass(frozen=True)
class _Step:
    cost: int
    first: int
    last: int
    #: None for a whole contig that lies at another event's breakpoint and only hides it.
    type: str | None
    blocks: list[int]


def find_moves(blocks: Blocks) -> list[Move]:
    """The events, inner ones first."""
    graph = _Graph(blocks)
    moves = []
    while steps := sorted(graph.steps(), key=lambda step: (step.cost, step.first, step.last)):
        touched: set[int] = set()
        for step in steps:
            # What the cheap steps mend may offer something better than the dear ones.
            if step.cost > 2 * steps[0].cost:
                break
            if touched.isdisjoint(around := graph.around(step)):
                touched |= around
                if move := graph.apply(step):
                    moves.append(move)
    return moves


class _Graph:
    """For each end of a block, the end that it faces in each genome."""

    def __init__(self, blocks: Blocks) -> None:
        self.ref: list[int] = blocks.ref.links.tolist()
        self.qry: list[int] = blocks.qry.links.tolist()
        self.weight: list[int] = blocks.weight.tolist()
        self.turned: set[int] = set()
        # A record whose two ends face each other in the other genome is a circle.
        for side, links, other in (
            (blocks.ref, self.ref, self.qry),
            (blocks.qry, self.qry, self.ref),
        ):
            for first, last in zip(*(ends.tolist() for ends in side.terminal_ends()), strict=True):
                if first != FREE and other[first] == last:
                    _link(links, first, last)

    def broken(self, end: int) -> bool:
        return FREE != self.ref[end] != self.qry[end] != FREE

    def steps(self) -> Iterator[_Step]:
        """Every step that could be taken now."""
        broken = [end for end in range(len(self.ref)) if self.broken(end)]
        ends = {*broken, *(self.ref[end] for end in broken), *(self.qry[end] for end in broken)}
        for first in ends:
            last, blocks = self._run(first, across_records=True)
            if (first < last or last not in ends) and (kind := self._mending_type(first, last)):
                yield _Step(self._length(blocks), first, last, kind, blocks)
            # With less evidence than that, a run may not reach past the end of a contig.
            last, blocks = self._run(first, across_records=False)
            if first < last or last not in ends:
                cost = UNMENDED_COST * self._length(blocks)
                yield _Step(cost, first, last, self._likely_type(first, last), blocks)

    def around(self, step: _Step) -> set[int]:
        """The ends whose links the step reads or changes, and those inside its run."""
        ends = {links[end] for links in (self.ref, self.qry) for end in (step.first, step.last)}
        return ends - {FREE} | {2 * block + upper for block in step.blocks for upper in (0, 1)}

    def apply(self, step: _Step) -> Move | None:
        """Take the step."""
        first, last = step.first, step.last
        turned = frozenset(self.turned.intersection(step.blocks))
        if step.type == "inversion":
            before, after = self.qry[first], self.qry[last]
            _link(self.qry, before, last)
            _link(self.qry, first, after)
            self.turned.symmetric_difference_update(step.blocks)
            return Move(step.type, step.blocks, turned, inverted=True)
        # Blocks that run the same way meet upper end to lower end.
        against = [self.qry[end] % 2 == end % 2 for end in (first, last) if self.qry[end] != FREE]
        for links in self.ref, self.qry:
            _link(links, links[first], links[last])
            links[first] = links[last] = FREE
        inverted = bool(against) and all(against)
        return Move(step.type, step.blocks, turned, inverted) if step.type else None

    def _length(self, blocks: list[int]) -> int:
        return sum(self.weight[block] for block in blocks)

    def _run(self, first: int, *, across_records: bool) -> tuple[int, list[int]]:
        """The far end and the blocks of the run that begins at `first`."""
        blocks, entry = [], first
        while entry != FREE:
            blocks.append(entry // 2)
            last = entry ^ 1
            ref, qry = self.ref[last], self.qry[last]
            entry = ref if ref == qry else FREE
            if across_records and ref != qry:
                if qry == FREE == self.qry[ref]:
                    entry = ref
                elif ref == FREE == self.ref[qry]:
                    entry = qry
        return last, blocks

    def _mending_type(self, first: int, last: int) -> str | None:
        """The type of step, if any, that mends every breakpoint of the run."""
        if FREE != self.ref[first] == self.qry[last] and FREE != self.ref[last] == self.qry[first]:
            return "inversion"
        closes, clashes = False, False
        for links, other in (self.ref, self.qry), (self.qry, self.ref):
            before, after = links[first], links[last]
            if FREE not in (before, after) and before != last:
                closes |= other[before] == after
                clashes |= other[before] != after and not other[before] == other[after] == FREE
        return "translocation" if closes and not clashes else None

    def _likely_type(self, first: int, last: int) -> str | None:
        if FREE != self.ref[first] == self.qry[last] or FREE != self.ref[last] == self.qry[first]:
            return "inversion"
        free = sorted([links[first] == FREE, links[last] == FREE] for links in (self.ref, self.qry))
        return None if free == [[False, False], [True, True]] else "translocation"


def _link(links: list[int], one: int, other: int) -> None:
    if one != FREE:
        links[one] = other
    if other != FREE:
        links[other] = one
