"""What has become of a gene in the query."""

from typing import NamedTuple

from colinea.align.table import LONG_GAP
from colinea.genes.bases import UNKNOWN, Record, count_ambiguous
from colinea.genes.codes import GeneticCode, genetic_code
from colinea.genes.names import (
    ABSENT,
    CHANGED,
    DISRUPTED,
    DISRUPTING,
    HIDING,
    IDENTICAL,
    PARTIAL,
    RANK,
    STATUSES,
    SYNONYMOUS,
)
from colinea.genes.pairing import Pairing
from colinea.genes.protein import Change, Gap, protein_changes
from colinea.genes.spelling import Span, Spelling, spell
from colinea.readers.annotation.model import Coding, Gene, Transcript, bases_of

#: A broken gene of which less is left is absent.
MIN_COVERAGE = 0.2
#: A gene that keeps its frame but loses more than this share of its bases is disrupted.
MAX_LOSS = 0.5
#: A lost stop codon's successor is looked for over this many bases.
_READ_THROUGH = 6000
_INTACT = (IDENTICAL, SYNONYMOUS, CHANGED)


class Verdict(NamedTuple):
    """On a transcript's coding sequence, or on its exons if it has none."""

    transcript: Transcript
    status: str
    #: The worst first.
    effects: list[str]
    coverage: float
    identity: float | None
    #: Where it is in the query.
    spans: list[Span]
    #: Those up to the first that moves the protein's end.
    changes: list[Change]
    #: In amino acids; None where there is no protein, or its length is not known.
    old_length: int | None
    new_length: int | None
    #: The offsets in the coding sequence at which it was not read as the map pairs it.
    straightened: range
    #: The protein is intact, and its codons are whole, known and paired one to one.
    is_plain: bool

    @property
    def is_intact(self) -> bool:
        """Whether the query has it whole."""
        return self.status in _INTACT


def judge(gene: Gene, record: Record, pairing: Pairing) -> list[Verdict]:
    """A verdict on each transcript. Those that differ only in their UTRs share the work."""
    known: dict[object, Verdict] = {}
    verdicts = []
    for transcript in gene.transcripts:
        if verdict := known.get(key := transcript.coding or transcript.exons):
            verdicts.append(verdict._replace(transcript=transcript))
        else:
            verdicts.append(known.setdefault(key, _judge(transcript, record, pairing)))
    return verdicts


def deciding(verdicts: list[Verdict]) -> Verdict:
    """The verdict that speaks for a gene: the worst among its coding transcripts, if it has any."""
    if len(verdicts) == 1:
        return verdicts[0]
    verdicts = [verdict for verdict in verdicts if verdict.transcript.coding] or verdicts

    def weight(verdict: Verdict) -> tuple[int, int]:
        coding = verdict.transcript.coding
        size = bases_of(coding.parts if coding else verdict.transcript.exons)
        return STATUSES.index(verdict.status), size

    worst = max(verdicts, key=weight)
    if worst.status == ABSENT and any(verdict.status != ABSENT for verdict in verdicts):
        return worst._replace(status=DISRUPTED, effects=["exon_lost"])
    return worst


def has_start(coding: Coding, old: bytes, code: GeneticCode) -> bool:
    """Whether the reference's coding sequence begins with its start codon."""
    return not (coding.open_start or coding.phase) and old[:3] in code.possible_starts


def in_frame(gaps: list[Gap], phase: int) -> list[Gap]:
    """The gaps as counted from the first whole codon."""
    if not phase:
        return gaps
    return [(a - phase, b - phase, c - phase, d - phase) for a, b, c, d in _past(gaps, phase)]


def _past(gaps: list[Gap], phase: int) -> list[Gap]:
    return [(max(a, phase), max(b, phase), max(c, phase), max(d, phase)) for a, b, c, d in gaps]


def _judge(transcript: Transcript, record: Record, pairing: Pairing) -> Verdict:
    """What seems broken is not, if another reading of one end finds it whole."""
    coding = transcript.coding
    parts = coding.parts if coding else transcript.exons
    spelling = spell(parts, record, pairing, bool(coding))
    verdict = _verdict(transcript, spelling)
    if verdict.status == DISRUPTED and spelling.gaps:
        for end in len(spelling.old), 0:
            other = _verdict(transcript, spell(parts, record, pairing, bool(coding), end))
            if other.is_intact:
                return other
    return verdict


def _verdict(transcript: Transcript, spelling: Spelling) -> Verdict:
    coding = transcript.coding
    old, effects = spelling.old, set(spelling.effects)
    unknown = count_ambiguous(spelling.new)
    if unknown and unknown > count_ambiguous(old) and effects.isdisjoint(HIDING):
        effects.add("unknown_bases")
    changes: list[Change] = []
    old_length = new_length = None
    if coding:
        changes, old_length, new_length = _protein(spelling, coding, effects)
    elif spelling.cut_off >= min(LONG_GAP, len(old) / 5):
        effects.add("truncated")
    elif spelling.new != old and not effects:
        effects.add("non_coding")
    _add_causes(spelling, effects, bool(coding))

    coverage = spelling.paired / len(old)
    identity = spelling.equal / spelling.columns if spelling.columns else None
    status = _status(effects, coverage, changed=spelling.new != old)
    if status == IDENTICAL:
        coverage = identity = 1.0
    elif status == SYNONYMOUS:
        effects.add("synonymous")
    elif status == ABSENT:
        effects, changes = {"gene_lost"}, []
    if status in (ABSENT, PARTIAL) or not effects.isdisjoint(("start_lost", "splice_site")):
        new_length = None
    spans = spelling.firm_spans if status in (DISRUPTED, PARTIAL) else spelling.spans
    return Verdict(
        transcript,
        status,
        sorted(effects, key=RANK.__getitem__),
        coverage,
        identity,
        [] if status == ABSENT else spans,
        changes,
        old_length,
        new_length,
        spelling.straightened,
        status in _INTACT and _has_plain_codons(spelling, coding),
    )


def _has_plain_codons(spelling: Spelling, coding: Coding | None) -> bool:
    whole = coding and not coding.phase and len(spelling.old) % 3 == 0
    paired = not (spelling.gaps or spelling.straightened)
    return bool(whole) and paired and spelling.columns == len(spelling.old)


def _protein(
    spelling: Spelling, coding: Coding, effects: set[str]
) -> tuple[list[Change], int, int | None]:
    """The changes and the two lengths. What the changes do is added to `effects`."""
    code = genetic_code(coding.code)
    old, new = spelling.old[coding.phase :], bytes(spelling.new[coding.phase :])
    has_stop = len(old) % 3 == 0 and code.translate(old[-3:]) == "*"
    old_length = len(old) // 3 - has_stop
    if new == old:
        return [], old_length, old_length
    if not spelling.spans:
        return [], old_length, None
    whole = new + spelling.read_on(-len(new) % 3) if has_stop and len(new) % 3 else new
    gaps = in_frame(spelling.gaps, coding.phase)
    changes = protein_changes(old, whole, gaps, code, has_start(coding, old, code))
    ending = next((row for row, change in enumerate(changes) if change.moves_the_end), None)
    new_length: int | None = len(new) // 3 - has_stop
    if len(new) % 3 and has_stop:
        new_length = len(code.translate(whole).rpartition("*")[0])
    if ending is not None:
        del changes[ending + 1 :]
        first = changes[-1].new_first
        rest = new[3 * first :] + spelling.read_on(_READ_THROUGH)
        letters, stop, _ = code.translate(rest).partition("*")
        new_length = first + len(letters) if stop and "X" not in letters else None
        # What is hidden may hold the indel that restores the frame.
        if changes[-1].effect == "frameshift" and UNKNOWN in new[3 * first :][: 3 * len(letters)]:
            effects.add("contig_end" if "contig_end" in effects else "unknown_bases")
            changes.pop()
    effects.update(change.effect for change in changes)
    return changes, old_length, new_length


def _add_causes(spelling: Spelling, effects: set[str], coding: bool) -> None:
    """Name the large differences. A protein that survives them is not disrupted by them."""
    if not (spelling.gaps or spelling.elsewhere or spelling.cut_off):
        return
    broken = not effects.isdisjoint(DISRUPTING)
    sizes = [(end - start, new_end - new_start) for start, end, new_start, new_end in spelling.gaps]
    if "exon_lost" not in effects:
        lost = sum(size for size, _ in sizes)
        if broken or not coding or lost > MAX_LOSS * len(spelling.old):
            for old, new in sizes:
                if max(old, new) >= LONG_GAP:
                    effects.add("long_insertion" if new > old else "long_deletion")
            broken = not effects.isdisjoint(DISRUPTING)
    if broken and spelling.elsewhere and "contig_end" not in effects:
        effects -= {"exon_lost", "truncated", "long_insertion", "long_deletion"}
        effects.add("split")
    elif broken and spelling.cut_off and "splice_site" not in effects:
        effects.add("truncated")
    if broken:
        effects.discard("non_coding")


def _status(effects: set[str], coverage: float, changed: bool) -> str:
    hidden = not effects.isdisjoint(HIDING)
    if not effects.isdisjoint(DISRUPTING):
        return ABSENT if coverage < MIN_COVERAGE and not hidden else DISRUPTED
    if hidden:
        return PARTIAL
    return CHANGED if effects else SYNONYMOUS if changed else IDENTICAL
