"""SNPs and left-aligned indels from one-to-one alignments."""

from dataclasses import dataclass

import numpy as np

from colinea.align.columns import Columns
from colinea.align.table import DELETION, INSERTION, Alignments
from colinea.arrays import Bools, Bytes, Ints, offsets_of, ranges, run_sums
from colinea.differences._normalize import normalize
from colinea.genome import AMBIGUOUS, SEPARATOR, Genome
from colinea.intervals import Intervals
from colinea.strands import flip, reverse_complement


@dataclass(frozen=True, eq=False)
class Alleles:
    """Row `i` has the bases `codes[offsets[i]:offsets[i + 1]]`."""

    codes: Bytes
    offsets: Ints

    @classmethod
    def of(cls, codes: Bytes, spans: Intervals) -> "Alleles":
        """Stretches of `codes`."""
        return cls(codes[ranges(spans.start, spans.length)], offsets_of(spans.length))

    def ambiguous(self) -> Bools:
        """Which have an ambiguous base."""
        return run_sums((self.codes >= AMBIGUOUS).astype(np.int64), self.offsets) > 0


@dataclass(frozen=True, eq=False)
class Variants:
    """One row per VCF record, in the VCF's order.

    `ref` and `qry` are the alleles' intervals on the two axes, an indel's anchor base included.
    `anchor` is -1 where that base comes before the indel, 1 where it comes after, else 0.
    `hidden` has the reference intervals of what was left out for holding an ambiguous base.
    """

    ref: Intervals
    qry: Intervals
    reverse: Bools
    anchor: Ints
    ref_alleles: Alleles
    alt_alleles: Alleles
    hidden: Intervals
    hidden_indels: int

    @property
    def gain(self) -> Ints:
        """Bases inserted, or less than 0 for bases deleted. Only a SNP has 0."""
        return np.diff(self.alt_alleles.offsets) - self.ref.length

    def transitions(self) -> int:
        """The number of SNPs between A and G or between C and T."""
        old, new = (a.codes[a.offsets[:-1]] for a in (self.ref_alleles, self.alt_alleles))
        return int(((self.gain == 0) & ((old ^ new) == 2)).sum())


def call_variants(ref: Genome, qry: Genome, alignments: Alignments) -> Variants:
    """The variants that turn the reference into its *haplotype*.

    That is the reference with each aligned stretch replaced by the query's. No two alignments may
    overlap on the reference.
    """
    alignments = alignments.take(np.argsort(alignments.on_axes()[0].start))
    haplotype, placed = _haplotype(ref, qry, alignments)
    edits = normalize(ref.codes, haplotype, _indels(alignments))
    edits = edits[np.argsort(ref.records.locate(edits[:, 0])[0], kind="stable")]
    x0, x1, h0, h1 = edits.T
    anchor = ((x0 == x1) | (h0 == h1)) * np.where(ref.codes[x0 - 1] == SEPARATOR, 1, -1)
    old = Intervals(x0 - (anchor < 0), x1 + (anchor > 0))
    new = Intervals(h0 - (anchor < 0), h1 + (anchor > 0))
    unclear = Alleles.of(ref.codes, old).ambiguous()
    unclear |= Alleles.of(haplotype, Intervals(h0, h1)).ambiguous()
    hidden, hidden_indels = old[np.flatnonzero(unclear)], (old.length != new.length)[unclear].sum()

    rows = np.flatnonzero(~unclear)
    old, new, anchor = old[rows], new[rows], anchor[rows]
    alt = Alleles.of(haplotype, new)
    # A SNP on an indel's anchor has a record of its own.
    alt.codes[alt.offsets[:-1][anchor < 0]] = ref.codes[old.start[anchor < 0]]
    spans, reverse = _in_query(new, placed, alignments)
    alleles = Alleles.of(ref.codes, old), alt
    return Variants(old, spans, reverse, anchor, *alleles, hidden, int(hidden_indels))


def _haplotype(ref: Genome, qry: Genome, alignments: Alignments) -> tuple[Bytes, Intervals]:
    """The haplotype's axis, and where each alignment lies on it."""
    old, new = alignments.on_axes()
    if (old.start[1:] < old.end[:-1]).any():
        raise ValueError("variants need alignments that do not overlap on the reference")
    shift = offsets_of(new.length - old.length)
    haplotype = np.empty(len(ref.codes) + shift[-1], np.uint8)
    done = 0
    rows = np.column_stack([old.start, old.end, new.start, new.end, shift[:-1], alignments.reverse])
    for x0, x1, y0, y1, moved, reverse in rows.tolist():
        haplotype[done + moved : x0 + moved] = ref.codes[done:x0]
        bases = reverse_complement(qry.codes[y0:y1]) if reverse else qry.codes[y0:y1]
        haplotype[x0 + moved : x0 + moved + len(bases)] = bases
        done = x1
    haplotype[done + shift[-1] :] = ref.codes[done:]
    return haplotype, Intervals(old.start + shift[:-1], old.end + shift[1:])


def _indels(alignments: Alignments) -> Ints:
    """Each gap's interval on the reference's axis and on the haplotype's; shape (n, 4)."""
    op, length = alignments.op, alignments.op_length
    gaps = np.flatnonzero((op == INSERTION) | (op == DELETION))
    x = Columns(alignments).ref.of_operations(alignments.op_rows(gaps), gaps).start
    lost, gained = (length[gaps] * (op[gaps] == kind) for kind in (DELETION, INSERTION))
    h = x + offsets_of(gained - lost)[:-1]
    return np.column_stack([x, x + lost, h, h + gained])


def _in_query(
    spans: Intervals, placed: Intervals, alignments: Alignments
) -> tuple[Intervals, Bools]:
    """Intervals of the haplotype on the query's axis, each moved into the next alignment."""
    row = np.searchsorted(placed.end, spans.start, "right")
    room, reverse = placed.length[row], alignments.reverse[row]
    length = np.minimum(spans.length, room)
    within = (spans.start - placed.start[row]).clip(0, room - length)
    start = alignments.on_axes()[1].start[row] + flip(within, length, room, reverse)
    return Intervals(start, start + length), reverse
