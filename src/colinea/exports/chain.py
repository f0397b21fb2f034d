"""UCSC's chain format, which lifts reference coordinates over to the query."""

from collections.abc import Iterator

import numpy as np

from colinea.align.table import DELETION, INSERTION, MATCH, Alignments
from colinea.arrays import Ints, run_sums
from colinea.exports._numbers import join_numbers
from colinea.exports.rows import Interval, Row, rows_of


def chain_text(alignments: Alignments) -> Iterator[bytes]:
    """The file's pieces: a chain per alignment, the highest score first as UCSC's tools expect."""
    order = np.argsort(-alignments.columns(MATCH), kind="stable")
    for number, row in enumerate(rows_of(alignments, order), 1):
        yield f"chain {row.matches} {_side(row.ref)} {_side(row.qry)} {number}\n".encode()
        runs = _ungapped(row)
        yield join_numbers(runs[:-1].ravel(), b"\t\t\n") + f"{runs[-1, 0]}\n\n".encode()


def _side(side: Interval) -> str:
    start = side.strand_start
    return f"{side.name} {side.record_length} {side.strand} {start} {start + side.span}"


def _ungapped(row: Row) -> Ints:
    """Each ungapped run's size, and the reference and query bases in the gap after it."""
    deleted, inserted = row.op == DELETION, row.op == INSERTION
    paired = ~(deleted | inserted)
    offsets = np.concatenate([[0], np.flatnonzero(paired[1:] & ~paired[:-1]) + 1, [len(paired)]])
    kinds = paired, deleted, inserted
    return np.column_stack([run_sums(row.op_length * kind, offsets) for kind in kinds])
