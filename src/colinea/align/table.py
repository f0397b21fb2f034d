"""Base-level alignments as columns."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from colinea.arrays import Bools, Bytes, Ints, offsets_of, ranges, run_sums, take_runs
from colinea.genome import Records
from colinea.tally import Tally

# CIGAR operations, numbered as in BAM. PAIRED (M) comes only from other aligners' files. A column
# with an ambiguous base is a MISMATCH.
PAIRED, INSERTION, DELETION, MATCH, MISMATCH = 0, 1, 2, 7, 8
OP_LETTERS = "MIDNSHP=X"

_ROW_COLUMNS = (
    *("ref", "ref_start", "ref_end", "qry", "qry_start", "qry_end"),
    *("reverse", "mapq", "primary"),
)


@dataclass(frozen=True, eq=False)
class Alignments:
    """One row per alignment, with PAF's conventions.

    Intervals are 0-based, half-open, within the record and on its forward strand. Row `i` has the
    operations `offsets[i]:offsets[i + 1]` of `op` and `op_length`. They run along the reference,
    so down the query where `reverse` is set. An insertion is query bases alone.
    """

    ref_records: Records
    qry_records: Records
    ref: Ints
    ref_start: Ints
    ref_end: Ints
    qry: Ints
    qry_start: Ints
    qry_end: Ints
    reverse: Bools
    mapq: Ints
    primary: Bools
    offsets: Ints
    op: Bytes
    op_length: Ints
    tally: Tally = field(default_factory=Tally)

    def __len__(self) -> int:
        return len(self.ref)

    def take(self, rows: Ints | Bools) -> Self:
        """The chosen rows, in the order given."""
        starts, sizes = self.offsets[:-1][rows], np.diff(self.offsets)[rows]
        return replace(
            self,
            **{name: getattr(self, name)[rows] for name in _ROW_COLUMNS},
            offsets=offsets_of(sizes),
            op=take_runs(self.op, starts, sizes),
            op_length=take_runs(self.op_length, starts, sizes),
        )

    def sorted(self) -> Self:
        """The rows in the order of every output: along the reference, then along the query."""
        keys = self.reverse, self.qry_end, self.qry_start, self.qry, self.ref_end, self.ref_start
        order = np.lexsort((*keys, self.ref))
        return self if (order[1:] > order[:-1]).all() else self.take(order)

    def on_axes(self) -> tuple[tuple[Ints, Ints], tuple[Ints, Ints]]:
        """Each row's start and end on the reference's axis, and on the query's."""
        x, y = self.ref_records.starts[self.ref], self.qry_records.starts[self.qry]
        return (x + self.ref_start, x + self.ref_end), (y + self.qry_start, y + self.qry_end)

    def columns(self, *ops: int) -> Ints:
        """Each row's number of columns of the given operations, or of all."""
        if not ops:
            return run_sums(self.op_length, self.offsets)
        return run_sums(self.op_length * np.any([self.op == op for op in ops], 0), self.offsets)

    def op_rows(self) -> Ints:
        """The row of each operation."""
        return np.repeat(np.arange(len(self)), np.diff(self.offsets))

    def op_starts(self) -> tuple[Ints, Ints]:
        """The lowest reference and query position of each operation, on the forward strands."""
        rows = self.op_rows()
        qry_length = self.op_length * (self.op != DELETION)
        ref_total = offsets_of(self.op_length * (self.op != INSERTION))
        qry_total = offsets_of(qry_length)
        ref_done = ref_total[:-1] - ref_total[self.offsets[rows]]
        qry_done = qry_total[:-1] - qry_total[self.offsets[rows]]
        return self.ref_start[rows] + ref_done, np.where(
            self.reverse[rows],
            self.qry_end[rows] - qry_done - qry_length,
            self.qry_start[rows] + qry_done,
        )

    def expanded(self, ops: Ints) -> tuple[Ints, Ints, Ints, Ints]:
        """Each column of these operations: its operation, its row and its two axis positions.

        In a gap, the position on the genome that has no base there means nothing.
        """
        sizes = self.op_length[ops]
        ops, step = np.repeat(ops, sizes), ranges(np.zeros_like(sizes), sizes)
        row = self.op_rows()[ops]
        x, y = (starts[ops] for starts in self.op_starts())
        x += self.ref_records.starts[self.ref[row]] + step
        y += self.qry_records.starts[self.qry[row]]
        # On the reverse strand an operation's columns run down the query.
        y += np.where(self.reverse[row], self.op_length[ops] - 1 - step, step)
        return ops, row, x, y
