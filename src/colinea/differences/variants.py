"""Every difference inside the blocks: a left-aligned variant, or a stretch that is not compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from colinea.align.table import LONG_GAP, Alignments
from colinea.arrays import Bools, Bytes, Ints, offsets_of, ranges, take_runs
from colinea.differences._normalize import clarity, normalize
from colinea.differences.blocks import Blocks
from colinea.differences.circles import SeamPart
from colinea.differences.haplotype import Haplotype, haplotypes
from colinea.differences.settings import DifferenceSettings
from colinea.genome import SEPARATOR, Genome
from colinea.intervals import Intervals


class State(IntEnum):
    """Whether an edit is a variant, or else why not. The kernel gives the first three."""

    CLEAR = 0
    AMBIGUOUS = 1
    SCAFFOLD_GAP = 2
    TOO_LONG = 3


@dataclass(frozen=True, eq=False)
class Alleles:
    """Row `i` has the bases `codes[offsets[i]:offsets[i + 1]]`."""

    codes: Bytes
    offsets: Ints

    @classmethod
    def of(cls, codes: Bytes, spans: Intervals) -> "Alleles":
        """Stretches of `codes`."""
        return cls(take_runs(codes, spans.start, spans.length), offsets_of(spans.length))

    @classmethod
    def joined(cls, parts: Sequence["Alleles"]) -> "Alleles":
        """The rows of all parts, end to end."""
        lengths = np.concatenate([np.diff(part.offsets) for part in parts])
        return cls(np.concatenate([part.codes for part in parts]), offsets_of(lengths))


@dataclass(frozen=True, eq=False)
class Variants:
    """One row per VCF record, in the order of the reference's axis.

    `ref` is the allele's interval on that axis and `qry_start` the other's start on the query's,
    an indel's anchor base included. `anchored` says which have such a base.
    """

    ref: Intervals
    qry_start: Ints
    reverse: Bools
    anchored: Bools
    ref_alleles: Alleles
    alt_alleles: Alleles

    @classmethod
    def joined(cls, parts: Sequence["Variants"]) -> "Variants":
        """The rows of all parts, end to end."""
        return cls(
            Intervals.joined([part.ref for part in parts]),
            np.concatenate([part.qry_start for part in parts]),
            np.concatenate([part.reverse for part in parts]),
            np.concatenate([part.anchored for part in parts]),
            Alleles.joined([part.ref_alleles for part in parts]),
            Alleles.joined([part.alt_alleles for part in parts]),
        )

    @property
    def gain(self) -> Ints:
        """Bases inserted, or less than 0 for bases deleted."""
        return np.diff(self.alt_alleles.offsets) - self.ref.length

    @property
    def is_snp(self) -> Bools:
        """Which put one base in the place of one."""
        is_snp: Bools = (self.gain == 0) & (self.ref.length == 1)
        return is_snp

    @property
    def is_large(self) -> Bools:
        """Which have an allele of a structural variant's length, without the anchor."""
        is_large: Bools = self.ref.length + self.gain.clip(0) - self.anchored >= LONG_GAP
        return is_large

    def transitions(self) -> int:
        """The number of SNPs between A and G or between C and T."""
        old, new = (a.codes[a.offsets[:-1]] for a in (self.ref_alleles, self.alt_alleles))
        return int((self.is_snp & ((old ^ new) == 2)).sum())


#: An edit without its anchor. `gained` is more than its query interval holds if that goes on past
#: an origin. `variant` is its row among the variants, where its `state` is clear.
EDIT = np.dtype(
    [
        (name, np.int64)
        for name in (
            *("ref_start", "ref_end", "qry_start", "qry_end", "reverse"),
            *("gained", "seam", "state", "variant"),
        )
    ]
)


@dataclass(frozen=True, eq=False)
class Calls:
    """The variants, and two tables of `EDIT`.

    `long` has the edits that may be events, variants or not. `hidden` has all that are no variants.
    """

    variants: Variants
    long: np.ndarray
    hidden: np.ndarray
    #: On the reference: the hidden edits with their anchors, and the stretches that were compared.
    masked: Intervals
    spanned: Intervals
    hidden_indels: int


def call_variants(
    genomes: tuple[Genome, Genome],
    pieces: Alignments,
    blocks: Blocks,
    seams: list[SeamPart],
    settings: DifferenceSettings,
) -> Calls:
    """What turns the reference into its haplotype. `blocks` are made of `pieces`."""
    spans = pieces.on_axes()[0]
    if spans.union().length.sum() < spans.length.sum():
        raise ValueError("variants need alignments that do not overlap on the reference")
    batches, count = [_no_calls()], 0
    for haplotype in haplotypes(pieces, blocks, seams):
        batches.append(_call(genomes, haplotype, settings, count))
        count += len(batches[-1].variants.ref)
    return Calls(
        Variants.joined([batch.variants for batch in batches]),
        np.concatenate([batch.long for batch in batches]),
        np.concatenate([batch.hidden for batch in batches]),
        Intervals.joined([batch.masked for batch in batches]),
        Intervals.joined([batch.spanned for batch in batches]),
        sum(batch.hidden_indels for batch in batches),
    )


def _no_calls() -> Calls:
    nowhere, flags, edits = Intervals.of_spans([]), np.empty(0, np.bool_), np.empty(0, EDIT)
    alleles = Alleles.of(np.empty(0, np.uint8), nowhere)
    variants = Variants(nowhere, nowhere.start, flags, flags, alleles, alleles)
    return Calls(variants, edits, edits, nowhere, nowhere, 0)


def _call(
    genomes: tuple[Genome, Genome], haplotype: Haplotype, settings: DifferenceSettings, first: int
) -> Calls:
    """The calls in one window. Its variants are numbered from `first`."""
    ref, origin = genomes[0].codes, haplotype.window.start
    window, bases = ref[haplotype.window], haplotype.bases(*genomes)
    edits = normalize(window, bases, np.ascontiguousarray(haplotype.edits()), LONG_GAP)
    old, new = Intervals(*edits.T[:2] + origin), Intervals(*edits.T[2:4])
    seam, longer = edits[:, 4], np.maximum(old.length, new.length)
    state = clarity(window, bases, edits)
    state[(state == State.CLEAR) & (longer > settings.max_allele_length)] = State.TOO_LONG
    clear = state == State.CLEAR

    # VCF gives an empty allele the base before it, or at a record's start the base after it.
    anchored = (old.length == 0) | (new.length == 0)
    after = anchored & (ref[old.start - 1] == SEPARATOR)
    before = anchored & ~after
    old_allele, new_allele = (Intervals(s.start - before, s.end + after) for s in (old, new))
    stretch = haplotype.stretch_of(new_allele)
    alt = Alleles.of(bases, new_allele[clear])
    # A SNP on an indel's anchor has a record of its own.
    alt.codes[alt.offsets[:-1][before[clear]]] = ref[old_allele.start[before & clear]]
    variants = Variants(
        old_allele[clear],
        haplotype.in_query(new_allele[clear], stretch[clear]).start,
        haplotype.reverse[stretch[clear]],
        anchored[clear],
        Alleles.of(ref, old_allele[clear]),
        alt,
    )
    number = first + np.cumsum(clear) - 1

    def table(rows: Ints, stretch: Ints) -> np.ndarray:
        place = haplotype.in_query(new[rows], stretch)
        columns = [old.start[rows], old.end[rows], place.start, place.end]
        columns += [haplotype.reverse[stretch].astype(np.int64), new.length[rows]]
        columns += [seam[rows], state[rows], number[rows]]
        return np.column_stack(columns).view(EDIT)[:, 0]

    changes_length = abs(new.length - old.length) >= settings.min_event_length
    long = np.flatnonzero((longer >= LONG_GAP) | changes_length | (seam > 0))
    hidden = np.flatnonzero(~clear)
    parts, their_stretches = _with_each_stretch(haplotype, new[hidden], stretch[hidden])
    unclear = ~clear & (state != State.TOO_LONG)
    return Calls(
        variants,
        table(long, stretch[long]),
        table(hidden[parts], their_stretches),
        old_allele[hidden],
        haplotype.ref,
        int((unclear & (old.length != new.length)).sum()),
    )


def _with_each_stretch(haplotype: Haplotype, spans: Intervals, main: Ints) -> tuple[Ints, Ints]:
    """Each span's row, once for every stretch that it reaches into, and those stretches."""
    first = np.searchsorted(haplotype.placed.end, spans.start, "right")
    counts = np.searchsorted(haplotype.placed.start, spans.end) - first
    first, counts = np.where(counts > 1, first, main), counts.clip(1)
    return np.repeat(np.arange(len(spans)), counts), ranges(first, counts)
