"""UCSC's chain format, which lifts reference coordinates over to the query."""

from collections.abc import Iterator

import numpy as np

from colinea.align.split import without_operations
from colinea.align.table import DELETION, INSERTION, MATCH, Alignments
from colinea.arrays import Ints, run_sums
from colinea.differences.blocks import syntenic_blocks
from colinea.exports._numbers import join_numbers
from colinea.exports.rows import Interval, Row, rows_of


def chain_text(alignments: Alignments) -> Iterator[bytes]:
    """The file's pieces: a chain per block, the highest score first as UCSC's tools expect."""
    members, offsets = _chains(alignments)
    scores = run_sums(alignments.columns(MATCH)[members], offsets)
    order = np.argsort(-scores, kind="stable").tolist()
    rows = list(rows_of(alignments, members))
    for number, chain in enumerate(order, 1):
        own = rows[offsets[chain] : offsets[chain + 1]]
        ref, qry = _extent(own[0].ref, own[-1].ref), _extent(own[0].qry, own[-1].qry)
        yield f"chain {scores[chain]} {ref} {qry} {number}\n".encode()
        for row, following in zip(own, [*own[1:], None], strict=True):
            runs = _ungapped(row)
            yield join_numbers(runs[:-1].ravel(), b"\t\t\n")
            if following:
                gaps = _between(row.ref, following.ref), _between(row.qry, following.qry)
                yield f"{runs[-1, 0]}\t{gaps[0]}\t{gaps[1]}\n".encode()
            else:
                yield f"{runs[-1, 0]}\n\n".encode()


def _chains(alignments: Alignments) -> tuple[Ints, Ints]:
    """The rows, chain by chain, and the offset of each chain. A row in no block is its own."""
    primary = np.flatnonzero(alignments.primary)
    blocks = syntenic_blocks(without_operations(alignments).take(primary))
    rows = primary[blocks.rows]
    begins = np.zeros(len(rows), np.bool_)
    begins[blocks.offsets[:-1]] = True
    # A chain cannot step back, as it would between alignments that were left to overlap.
    for spans in alignments.on_axes():
        start, end = spans.start[rows], spans.end[rows]
        begins[1:] |= (start[1:] < end[:-1]) & (start[:-1] < end[1:])
    others = np.setdiff1d(np.arange(len(alignments)), rows)
    offsets = np.append(np.flatnonzero(begins), len(begins) + np.arange(len(others) + 1))
    return np.append(rows, others), offsets


def _extent(first: Interval, last: Interval) -> str:
    end = last.strand_start + last.span
    return f"{first.name} {first.record_length} {first.strand} {first.strand_start} {end}"


def _between(before: Interval, after: Interval) -> int:
    return after.strand_start - before.strand_start - before.span


def _ungapped(row: Row) -> Ints:
    """Each ungapped run's size, and the reference and query bases in the gap after it."""
    deleted, inserted = row.op == DELETION, row.op == INSERTION
    paired = ~(deleted | inserted)
    offsets = np.concatenate([[0], np.flatnonzero(paired[1:] & ~paired[:-1]) + 1, [len(paired)]])
    kinds = paired, deleted, inserted
    return np.column_stack([run_sums(row.op_length * kind, offsets) for kind in kinds])
