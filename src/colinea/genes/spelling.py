"""A feature of the reference as the query spells it.

1. Of all that pairs with the feature, the longest series that runs along one strand of the query
   is its *main piece*.
2. Each exon's two ends are found there. An end that is not paired is read on from the nearest
   paired base, so a gene that a breakpoint only seems to cut comes out whole.
3. The query's own bases between the ends are taken, whatever lies there. What N or a contig's end
   hides is filled with N, in the reference's length.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from colinea.align.table import LONG_GAP
from colinea.genes._codons import count_equal
from colinea.genes.bases import UNKNOWN, Record, Strand, coded, count_ambiguous
from colinea.genes.exons import MIN_INTRON, Exon, chains_of, extent
from colinea.genes.pairing import NEAR_AN_END, Hit, Pairing, continuation, obstacle
from colinea.genes.protein import Gap
from colinea.readers.annotation.model import Part, Parts

#: Bases that were read on are taken for the feature's own if this share of them is equal.
_ALIKE = 0.7
#: The share of equal bases says little of a stretch that is shorter than this.
_SHORT = 20
#: So many gaps may be left out where an end is read straight on.
_MOST_DROPPED = 3
#: An intron's first two bases and its last two, where a change to them does no harm.
_DONORS, _ACCEPTORS = {coded("GT"), coded("GC")}, {coded("AG")}
#: Only the latest pieces are tried for a continuation, which bounds the time.
_OPEN_PIECES = 8


class Span(NamedTuple):
    """An exon on a strand of the query. It begins with the feature's base number `offset`."""

    strand: Strand
    start: int
    end: int
    offset: int


@dataclass(slots=True)
class Spelling:
    """`old` is the reference's spelling and `new` the query's. Both leave the introns out."""

    old: bytes
    new: bytearray = field(default_factory=bytearray)
    gaps: list[Gap] = field(default_factory=list)
    #: Where the exons are, and the same without long insertions and ends that look unrelated.
    spans: list[Span] = field(default_factory=list)
    firm_spans: list[Span] = field(default_factory=list)
    #: The effects that no reading of the bases can show, such as `exon_lost` and `contig_end`.
    effects: set[str] = field(default_factory=set)
    #: Bases of `old` that are paired, equal, and paired outside the main piece.
    paired: int = 0
    equal: int = 0
    elsewhere: int = 0
    #: The columns that identity is counted over.
    columns: int = 0
    #: Bases at the exons' ends in whose place the query has something unrelated.
    cut_off: int = 0
    #: The bases of `old` at an end that was read straight on, and not as the map pairs them.
    straightened: range = range(0)

    def read_on(self, size: int) -> bytes:
        """The bases that follow in the query."""
        strand, _, end, _ = self.spans[-1]
        return strand.read(end, end + size)


def spell(
    parts: Parts, record: Record, pairing: Pairing, coding: bool, straight: int | None = None
) -> Spelling:
    """Splice sites are checked if the feature is `coding`.

    `straight` is 0 or the feature's length. That end is read without the gaps nearest to it, if
    the bases that this gives are like the reference's. A prophage that enters near the end of a
    gene often brings such an end with it, and the map pairs the old one.
    """
    old = record.spliced(parts)
    if spelling := _without_gaps(old, parts, record, pairing):
        return spelling
    spelling = Spelling(old)
    for chain in chains_of(parts, record):
        _Chain(chain, record, pairing, spelling, coding, straight).spell()
    return spelling


def _without_gaps(old: bytes, parts: Parts, record: Record, pairing: Pairing) -> Spelling | None:
    """The spelling of a feature of one part that lies within one run of the map, as most do."""
    if len(parts) > 1 or len(hits := pairing.hits(record, parts[0])) != 1:
        return None
    start, end, strand, at = hits[0]
    if end - start < len(old):
        return None
    new, spans = strand.read(at, at + end), [Span(strand, at, at + end, 0)]
    equal, columns = count_equal(old, new)
    return Spelling(old, bytearray(new), [], spans, spans, set(), end, equal, 0, columns)


def _beside(part: Part, before: bool) -> Part:
    """The two bases before a part or after it, as it is transcribed."""
    start, end, reverse = part
    return (start - 2, start, reverse) if before != reverse else (end, end + 2, reverse)


@dataclass(slots=True)
class _Chain:
    """Adds one chain of exons to a spelling."""

    exons: list[Exon]
    record: Record
    pairing: Pairing
    into: Spelling
    coding: bool
    straight: int | None

    def spell(self) -> None:
        own = self._main_piece()
        main = [hit for hits in own for hit in hits]
        passed = 0
        for number, (exon, hits) in enumerate(zip(self.exons, own, strict=True)):
            before = main[passed - 1] if passed else None
            after = main[passed] if passed < len(main) else None
            passed += len(hits)
            if hits := hits or self._found_again(exon, before, after):
                self._add_exon(number, hits)
            elif hidden := self._what_hides(exon, before, after):
                self.into.effects.add(hidden)
                self.into.new += UNKNOWN * (exon.end - exon.start)
            else:
                self.into.effects.add("exon_lost")
                self._add_gap(exon, exon.start, exon.end, b"")

    def _old(self, exon: Exon, start: int, end: int) -> bytes:
        shift = exon.offset - exon.start
        return self.into.old[start + shift : end + shift]

    def _main_piece(self) -> list[list[Hit]]:
        """Each exon's hits in the main piece. All hits count toward coverage and identity."""
        pieces: list[list[tuple[int, Hit]]] = []
        for number, exon in enumerate(self.exons):
            start = exon.start
            for part in exon.parts:
                for hit in self.pairing.hits(self.record, part, start):
                    self._count(exon, hit)
                    for piece in reversed(pieces[-_OPEN_PIECES:]):
                        if following := continuation(piece[-1][1], hit):
                            piece.append((number, following))
                            break
                    else:
                        pieces.append([(number, hit)])
                start += part[1] - part[0]
        own: list[list[Hit]] = [[] for _ in self.exons]
        sizes = [sum(hit.end - hit.start for _, hit in piece) for piece in pieces]
        if pieces:
            self.into.elsewhere += sum(sizes) - max(sizes)
            main = pieces[sizes.index(max(sizes))]
            last = main[-1][1]
            circle = last.strand.closed() if last.until > last.strand.record.length else None
            for number, hit in main:
                own[number].append(hit._replace(strand=circle) if circle else hit)
        return own

    def _count(self, exon: Exon, hit: Hit) -> None:
        old = self._old(exon, hit.start, hit.end)
        equal, columns = count_equal(old, hit.strand.read(hit.at, hit.until))
        self.into.paired += len(old)
        self.into.equal += equal
        self.into.columns += columns

    def _likeness(self, exon: Exon, hit: Hit, start: int, end: int) -> float:
        """The share of an interval that is equal on the diagonal of `hit`."""
        new = hit.strand.read(hit.project(start), hit.project(end))
        return count_equal(self._old(exon, start, end), new)[0] / (end - start)

    def _found_again(self, exon: Exon, before: Hit | None, after: Hit | None) -> list[Hit]:
        """An unpaired exon, if it lies where its neighbour says."""
        least = _ALIKE if exon.end - exon.start >= _SHORT else 1
        for hit in filter(None, (before, after)):
            if self._likeness(exon, hit, exon.start, exon.end) >= least:
                return [Hit(exon.start, exon.end, hit.strand, hit.project(exon.start))]
        return []

    def _what_hides(self, exon: Exon, before: Hit | None, after: Hit | None) -> str:
        """The effect of what may hide an exon that was not found, or nothing if it is lost."""
        if before:
            until = after.at if after else before.project(exon.end) + NEAR_AN_END
            return obstacle(before.strand, before.until, max(until, before.until))
        if after:
            return obstacle(after.strand, after.project(exon.start) - NEAR_AN_END, after.at)
        if not (flanks := self.pairing.flanks(self.record, *extent(self.exons, self.record))):
            return ""
        left, right = flanks
        ends = (
            obstacle(left.strand, left.until, left.until + NEAR_AN_END),
            obstacle(right.strand, right.at - NEAR_AN_END, right.at),
        )
        if following := continuation(left, right):
            return obstacle(left.strand, left.until, following.at)
        return ends[0] and ends[1]

    def _add_exon(self, number: int, hits: list[Hit]) -> None:
        exon, into = self.exons[number], self.into
        firm = hits
        hits = self._to_end(number, self._to_end(number, hits, True), False)
        first, last = hits[0], hits[-1]
        into.new += UNKNOWN * (first.start - exon.start)
        for one, other in pairwise(hits):
            into.new += one.strand.read(one.at, one.until)
            self._add_between(exon, one, other)
        into.new += last.strand.read(last.at, last.until)
        into.new += UNKNOWN * (exon.end - last.end)

        into.spans.append(_span(exon, first, last))
        if first.start < firm[0].start and self._is_unrelated(exon, first, firm[0], True):
            hits = [_from(first, firm[0].start), *hits[1:]]
        if last.end > firm[-1].end and self._is_unrelated(exon, last, firm[-1], False):
            hits = [*hits[:-1], hits[-1]._replace(end=firm[-1].end)]
        first = hits[0]
        for one, other in pairwise(hits):
            if other.at - one.until >= LONG_GAP + other.start - one.end:
                into.firm_spans.append(_span(exon, first, one))
                first = other
        into.firm_spans.append(_span(exon, first, hits[-1]))

    def _is_unrelated(self, exon: Exon, whole: Hit, firm: Hit, at_start: bool) -> bool:
        start, end = (whole.start, firm.start) if at_start else (firm.end, whole.end)
        unrelated = end - start > 3 and self._likeness(exon, whole, start, end) < _ALIKE
        self.into.cut_off += (end - start) * unrelated
        return unrelated

    def _add_between(self, exon: Exon, one: Hit, other: Hit) -> None:
        """What the query has between two hits. Beside N, a difference in length means nothing."""
        strand, lost, gained = one.strand, other.start - one.end, other.at - one.until
        if UNKNOWN in strand.read(one.until - 1, min(other.at + 1, one.until + NEAR_AN_END)):
            self.into.effects.add("unknown_bases")
            self.into.new += UNKNOWN * lost
        elif lost or gained:
            self._add_gap(exon, one.end, other.start, strand.read(one.until, other.at))
            self.into.columns += (lost + gained) * (max(lost, gained) < LONG_GAP)

    def _add_gap(self, exon: Exon, start: int, end: int, bases: bytes) -> None:
        shift, size = exon.offset - exon.start, len(self.into.new)
        self.into.gaps.append((start + shift, end + shift, size, size + len(bases)))
        self.into.new += bases

    def _to_end(self, number: int, hits: list[Hit], at_start: bool) -> list[Hit]:
        """The hits, carried on to one end of their exon unless it is hidden."""
        exon = self.exons[number]
        edge = hits[0] if at_start else hits[-1]
        missing = edge.start - exon.start if at_start else exon.end - edge.end
        if missing:
            reach = min(missing, NEAR_AN_END)
            start = edge.at - reach if at_start else edge.until
            if hidden := obstacle(edge.strand, start, start + reach):
                self.into.effects.add(hidden)
                return hits
        if self.straight == exon.offset + (0 if at_start else exon.end - exon.start):
            return self._straightened(exon, hits, at_start)
        choices = [_carried(hits, exon, at_start) if missing else hits]
        if len(hits) > 1 and (slid := self._slid_out(exon, hits, at_start)):
            choices.insert(0, slid)
        if not (self.coding and self._is_spliced(number, at_start)):
            return choices[0]
        site = _beside(exon.parts[0 if at_start else -1], at_start)
        if not missing and self._keeps_site(choices[0], site, at_start):
            return choices[0]
        choices[-1:-1] = self._from_intron(exon, hits, site, at_start)
        for choice in choices:
            if self._keeps_site(choice, site, at_start):
                return choice
        self.into.effects.add("splice_site")
        return choices[-1]

    def _slid_out(self, exon: Exon, hits: list[Hit], at_start: bool) -> list[Hit]:
        """The hits without the outermost gap, if that can lie outside the exon just as well."""
        inner = hits[1:] if at_start else hits[:-1]
        edge = inner[0] if at_start else inner[-1]
        start, end = (exon.start, edge.start) if at_start else (edge.end, exon.end)
        new = edge.strand.read(edge.project(start), edge.project(end))
        return _carried(inner, exon, at_start) if new == self._old(exon, start, end) else []

    def _straightened(self, exon: Exon, hits: list[Hit], at_start: bool) -> list[Hit]:
        for dropped in range(min(len(hits) - 1, _MOST_DROPPED), 0, -1):
            inner = hits[dropped:] if at_start else hits[:-dropped]
            edge = inner[0] if at_start else inner[-1]
            start, end = (exon.start, edge.start) if at_start else (edge.end, exon.end)
            # A short end of a protein is vouched for by its start or stop codon.
            short = self.coding and end - start < _SHORT
            if short or self._likeness(exon, edge, start, end) >= _ALIKE:
                shift = exon.offset - exon.start
                self.into.straightened = range(start + shift, end + shift + 1)
                return _carried(inner, exon, at_start)
        return _carried(hits, exon, at_start)

    def _is_spliced(self, number: int, at_start: bool) -> bool:
        first = number - at_start
        inside = 0 <= first < len(self.exons) - 1
        return inside and self.exons[first + 1].start - self.exons[first].end >= MIN_INTRON

    def _keeps_site(self, hits: list[Hit], site: Part, at_start: bool) -> bool:
        start = hits[0].at - 2 if at_start else hits[-1].until
        new = hits[0].strand.read(start, start + 2)
        if count_ambiguous(new):
            return True
        return new == self.record.read(*site) or new in (_ACCEPTORS if at_start else _DONORS)

    def _from_intron(
        self, exon: Exon, hits: list[Hit], site: Part, at_start: bool
    ) -> list[list[Hit]]:
        """The hits with an empty one at the place of the splice site, if that is paired."""
        position = exon.start if at_start else exon.end
        found = self.pairing.hits(self.record, site, position - 2 * at_start)
        if len(found) != 1:
            return []
        mark = Hit(position, position, found[0].strand, found[0].project(position))
        one, other = (mark, hits[0]) if at_start else (hits[-1], mark)
        if continuation(one, other) != other:
            return []
        return [[mark, *hits] if at_start else [*hits, mark]]


def _span(exon: Exon, first: Hit, last: Hit) -> Span:
    return Span(first.strand, first.at, last.until, exon.offset + first.start - exon.start)


def _from(hit: Hit, start: int) -> Hit:
    return hit._replace(start=start, at=hit.project(start))


def _carried(hits: list[Hit], exon: Exon, at_start: bool) -> list[Hit]:
    """The hits, with the outermost made to reach its exon's end."""
    if at_start:
        return [_from(hits[0], exon.start), *hits[1:]]
    return [*hits[:-1], hits[-1]._replace(end=exon.end)]
