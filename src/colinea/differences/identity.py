"""The columns of alignments, counted by kind."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from colinea.align.columns import Columns
from colinea.align.table import DELETION, INSERTION, MATCH, MISMATCH, Alignments
from colinea.arrays import Ints, run_sums
from colinea.genome import AMBIGUOUS, Genome
from colinea.intervals import Intervals


@dataclass(frozen=True, eq=False)
class ColumnCounts:
    """Counts for each alignment, or for each group of them. `gaps` counts runs, not columns."""

    matching: Ints
    mismatching: Ints
    ambiguous: Ints
    inserted: Ints
    deleted: Ints
    gaps: Ints

    @classmethod
    def of(
        cls,
        genomes: tuple[Genome, Genome],
        ambiguous_runs: tuple[Intervals, Intervals],
        alignments: Alignments,
    ) -> Self:
        """The counts of each alignment."""
        sides = zip(ambiguous_runs, alignments.on_axes(), strict=True)
        rows = np.flatnonzero(sum(runs.bases_in(spans) for runs, spans in sides))
        ambiguous = np.zeros(len(alignments), np.int64)
        ambiguous[rows] = _ambiguous_columns(*genomes, alignments.take(rows))
        is_gap = (alignments.op == INSERTION) | (alignments.op == DELETION)
        return cls(
            alignments.columns(MATCH),
            alignments.columns(MISMATCH) - ambiguous,
            ambiguous,
            alignments.columns(INSERTION),
            alignments.columns(DELETION),
            run_sums(is_gap.astype(np.int64), alignments.offsets),
        )

    def grouped(self, rows: Ints, offsets: Ints) -> Self:
        """The sums over each group `rows[offsets[i]:offsets[i + 1]]`."""
        return type(self)(*(run_sums(getattr(self, f.name)[rows], offsets) for f in fields(self)))

    def total(self) -> Self:
        """One group of everything."""
        count = len(self.matching)
        return self.grouped(np.arange(count), np.array([0, count]))

    def identities(self, *, gap_compressed: bool = False) -> list[float | None]:
        """Each row's identity."""
        gaps = self.gaps if gap_compressed else self.inserted + self.deleted
        columns = self.matching + self.mismatching + gaps
        return [ratio(*pair) for pair in zip(self.matching.tolist(), columns.tolist(), strict=True)]


def _ambiguous_columns(ref: Genome, qry: Genome, alignments: Alignments) -> Ints:
    _, row, x, y = Columns(alignments).expanded(np.flatnonzero(alignments.op == MISMATCH))
    unclear = (ref.codes[x] >= AMBIGUOUS) | (qry.codes[y] >= AMBIGUOUS)
    return np.bincount(row[unclear], minlength=len(alignments))


def ratio(part: int, whole: int) -> float | None:
    """A quotient with enough digits to tell one base in a large genome; None if there is none."""
    return round(part / whole, 10) if whole else None
