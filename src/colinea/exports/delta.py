"""MUMmer's delta format."""

from collections.abc import Iterator

import numpy as np

from colinea.align.split import split_at_gaps
from colinea.align.table import DELETION, INSERTION, Alignments
from colinea.arrays import Ints, offsets_of, ranges
from colinea.exports._numbers import join_numbers
from colinea.exports.rows import Row, rows_of

#: MUMmer's tools look for a large indel between two alignments. Inside one they would count each
#: of its bases as an error, and list each as a variant.
LONG_GAP = 50


def delta_text(alignments: Alignments, ref_file: str, qry_file: str) -> Iterator[bytes]:
    """The file's pieces. MUMmer's tools open the two FASTA files by the names given."""
    yield f"{ref_file} {qry_file}\nNUCMER\n".encode()
    alignments = split_at_gaps(alignments, LONG_GAP)[0]
    pair = None
    order = np.lexsort((alignments.ref_start, alignments.qry, alignments.ref))
    for row in rows_of(alignments, order):
        ref, qry = row.ref, row.qry
        if pair != (pair := (ref.record, qry.record)):
            yield f">{ref.name} {qry.name} {ref.record_length} {qry.record_length}\n".encode()
        first, last = (qry.end, qry.start + 1) if qry.reverse else (qry.start + 1, qry.end)
        errors = row.differences
        yield f"{ref.start + 1} {ref.end} {first} {last} {errors} {errors} 0\n".encode()
        yield join_numbers(_gap_steps(row), b"\n") + b"0\n"


def _gap_steps(row: Row) -> Ints:
    """For each gap column, the columns since the last one; negative for a gap in the reference."""
    gaps = (row.op == INSERTION) | (row.op == DELETION)
    sizes = row.op_length[gaps]
    columns = ranges(offsets_of(row.op_length)[:-1][gaps], sizes)
    signs = np.where(row.op[gaps] == INSERTION, -1, 1).repeat(sizes)
    steps: Ints = np.diff(columns, prepend=-1) * signs
    return steps
