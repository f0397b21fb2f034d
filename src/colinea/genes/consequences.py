"""What each variant does to each gene that it lies in."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from colinea.genes.bases import Record, count_ambiguous, other_strand
from colinea.genes.codes import genetic_code
from colinea.genes.exons import MIN_INTRON
from colinea.genes.names import ABSENT, DISRUPTING, RANK
from colinea.genes.protein import Change, Gap, protein_changes
from colinea.genes.verdict import Verdict, has_start, in_frame
from colinea.readers.annotation.model import Coding, Part, Parts, hull

#: An effect, and the change to the protein or nothing.
Consequence = tuple[str, str]

_INTRON, _SYNONYMOUS, _UNCLEAR = ("intron", ""), ("synonymous", ""), ("coding_sequence", "")
_SPLICE_SITE = 2


class Edits(NamedTuple):
    """A record's variants in order, without their anchors. None overlaps another."""

    start: list[int]
    end: list[int]
    bases: list[bytes]
    #: The rows that are no SNPs.
    others: list[int]

    def inside(self, start: int, end: int) -> range:
        """The rows that change a base of an interval, or add some between two of them."""
        return range(bisect_right(self.end, start), bisect_left(self.start, end))


class _Edit(NamedTuple):
    start: int
    end: int
    bases: bytes

    @property
    def is_indel(self) -> bool:
        return self.start == self.end or not self.bases


def consequences(
    verdicts: list[Verdict], extents: list[tuple[int, int]], record: Record, edits: Edits
) -> dict[int, Consequence]:
    """For each row of `edits` in a gene, the worst consequence for any of its transcripts.

    An indel in a repeat that may as well lie past the gene's end is not in the gene.
    """
    found = {row: _INTRON for extent in extents for row in edits.inside(*extent)}
    if not found:
        return found
    done = set()
    for verdict in verdicts:
        transcript = verdict.transcript
        own = _outside_coding(verdict, edits) if transcript.exons else {}
        if transcript.coding and transcript.coding not in done:
            done.add(transcript.coding)
            own |= _in_coding(transcript.coding, verdict, record, edits)
        if len(verdicts) == 1:
            found |= own
            continue
        for row, consequence in own.items():
            if RANK[consequence[0]] < RANK[found.get(row, _INTRON)[0]]:
                found[row] = consequence
    for _, end in extents:
        last = edits.inside(0, end).stop - 1
        if last in found:
            edit = _Edit(edits.start[last], edits.end[last], edits.bases[last])
            if edit.is_indel and _slid(edit, end, record):
                del found[last]
    return found


def _outside_coding(verdict: Verdict, edits: Edits) -> dict[int, Consequence]:
    """The variants in exons, as if none of them were coding."""
    exons, coding = verdict.transcript.exons, verdict.transcript.coding
    if coding and coding.parts == exons:
        return {}
    rows = [row for start, end, _ in exons for row in edits.inside(start, end)]
    if not coding:
        low, high = hull(exons) if rows else (0, 0)
        return {
            row: ("gene_lost", "")
            if verdict.status == ABSENT and edits.start[row] <= low and high <= edits.end[row]
            else ("non_coding", "")
            for row in rows
        }
    start, end, reverse = coding.parts[0]
    return {
        row: ("5_prime_utr", "")
        if (edits.start[row] >= start if reverse else edits.end[row] <= end)
        else ("3_prime_utr", "")
        for row in rows
    }


def _in_coding(
    coding: Coding, verdict: Verdict, record: Record, edits: Edits
) -> dict[int, Consequence]:
    """The variants in a coding sequence and its splice sites."""
    if verdict.is_plain and (snps := _of_snps(coding, verdict, edits)) is not None:
        return snps
    found: dict[int, Consequence] = {}
    # Each variant that lies within a part: its offset, the bases it replaces, its own and its row.
    within: list[tuple[int, int, bytes, int]] = []
    offset = 0
    for number, (start, end, reverse) in enumerate(coding.parts):
        low, high = _with_splice_sites(coding.parts, number)
        rows = edits.inside(low, high)
        for row in reversed(rows) if reverse else rows:
            first, last, bases = edits.start[row], edits.end[row], edits.bases[row]
            if first == last or not bases:
                indel = _Edit(first, last, bases)
                if row == rows[-1] and _slid(indel, high, record):
                    continue
                first, last, bases = _slid(indel, start, record) or indel
            if first < start or last > end:
                found[row] = _at_an_edge(_Edit(first, last, bases), coding.parts), ""
            elif reverse:
                within.append((offset + end - last, last - first, other_strand(bases), row))
            else:
                within.append((offset + first - start, last - first, bases, row))
        offset += end - start
    if verdict.straightened:
        found |= {edit[3]: _UNCLEAR for edit in within if edit[0] in verdict.straightened}
        within = [edit for edit in within if edit[0] not in verdict.straightened]
    found = _translated(coding, record, within) | found if within else found
    # The variants, taken alone, may break a protein that the query spells whole in another way.
    if verdict.is_intact and any(effect in DISRUPTING for effect, _ in set(found.values())):
        return {row: _UNCLEAR if own[0] in DISRUPTING else own for row, own in found.items()}
    return found


def _of_snps(coding: Coding, verdict: Verdict, edits: Edits) -> dict[int, Consequence] | None:
    """Where a gene has SNPs in its codons and nothing else, the verdict has done the work."""
    by_codon, offset = _by_codon(verdict.changes)[0].get, 0
    found: dict[int, Consequence] = {}
    for number, (start, end, reverse) in enumerate(coding.parts):
        rows = edits.inside(start, end)
        only_snps = bisect_left(edits.others, rows.start) == bisect_left(edits.others, rows.stop)
        if not only_snps or rows != edits.inside(*_with_splice_sites(coding.parts, number)):
            return None
        origin, step = (end - 1 + offset, -1) if reverse else (start - offset, 1)
        places = zip(rows, edits.start[rows.start : rows.stop], strict=True)
        found |= {row: by_codon(step * (at - origin) // 3, _SYNONYMOUS) for row, at in places}
        offset += end - start
    return found


def _with_splice_sites(parts: Parts, number: int) -> tuple[int, int]:
    start, end, reverse = parts[number]
    if len(parts) == 1:
        return start, end
    below, above = (number + 1, number - 1) if reverse else (number - 1, number + 1)
    if 0 <= below < len(parts) and start - parts[below][1] >= MIN_INTRON:
        start -= _SPLICE_SITE
    if 0 <= above < len(parts) and parts[above][0] - end >= MIN_INTRON:
        end += _SPLICE_SITE
    return start, end


def _slid(indel: _Edit, target: int, record: Record) -> _Edit | None:
    """A left-aligned indel moved right until it starts at `target`, if a repeat lets it."""
    start, end, bases = indel
    if start >= target:
        return indel
    steps = target - start
    moved = bases + record.read(start, target) if bases else record.read(start, end + steps)
    size = len(bases) or end - start
    if moved[:steps] != moved[size:]:
        return None
    return _Edit(target, end + steps, moved[steps:] if bases else b"")


def _at_an_edge(edit: _Edit, parts: Parts) -> str:
    """The effect of a variant that reaches out of a part."""

    def holds(position: int) -> bool:
        return edit.start <= position < edit.end

    def covers(part: Part) -> bool:
        return holds(part[0]) and holds(part[1] - 1)

    if not any(edit.start < end and start < edit.end for start, end, _ in parts):
        return "splice_site"
    if all(map(covers, parts)):
        return "gene_lost"
    if holds(parts[0][1] - 1 if parts[0][2] else parts[0][0]):
        return "start_lost"
    if holds(parts[-1][0] if parts[-1][2] else parts[-1][1] - 1):
        return "stop_lost"
    return "exon_lost" if any(map(covers, parts)) else "splice_site"


def _translated(
    coding: Coding, record: Record, within: list[tuple[int, int, bytes, int]]
) -> dict[int, Consequence]:
    """The consequences of variants that are all applied at once."""
    phase, code, old = coding.phase, genetic_code(coding.code), record.spliced(coding.parts)
    new, done = bytearray(), 0
    gaps: list[Gap] = []
    for offset, size, bases, _ in sorted(within):
        new += old[done:offset]
        if size != 1 or len(bases) != 1:
            gaps.append((offset, offset + size, len(new), len(new) + len(bases)))
        new += bases
        done = offset + size
    new += old[done:]
    if (len(old) - phase) % 3 == 0 and (lacking := (len(old) - len(new)) % 3):
        start, end, reverse = coding.parts[-1]
        after = start - lacking if reverse else end
        new += record.read(after, after + lacking, reverse)
    old, gaps = old[phase:], in_frame(gaps, phase)
    changes = protein_changes(old, bytes(new[phase:]), gaps, code, has_start(coding, old, code))

    by_codon, between_codons = _by_codon(changes)
    if phase or len(old) % 3 or count_ambiguous(old):
        unclear = [at for at, letter in enumerate(code.translate(old)) if letter == "X"]
        by_codon = dict.fromkeys([-1, *unclear, len(old) // 3], _UNCLEAR) | by_codon
    found = {row: by_codon.get((offset - phase) // 3, _SYNONYMOUS) for offset, _, _, row in within}
    for offset, size, _, row in within if between_codons else ():
        if not size and offset - phase in between_codons:
            found[row] = between_codons[offset - phase]
    if any(change.effect == "frameshift" for change in changes):
        for _, size, bases, row in within:
            if found[row][0] == "frameshift" and (len(bases) - size) % 3 == 0:
                found[row] = "shifted_frame", found[row][1]
    return found


def _by_codon(changes: list[Change]) -> tuple[dict[int, Consequence], dict[int, Consequence]]:
    """The consequence for each changed codon, and for whole codons that are added at an offset."""
    by_codon, between = {}, {}
    for first, end, _, effect, text in reversed(changes):
        if end == first + 1:
            by_codon[first] = effect, text
        elif end == first:
            between[3 * first] = effect, text
        else:
            by_codon |= dict.fromkeys(range(first, end), (effect, text))
    return by_codon, between
