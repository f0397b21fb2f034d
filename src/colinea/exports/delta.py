"""MUMmer's delta format."""

from collections.abc import Iterator

import numpy as np

from colinea.align.split import Split
from colinea.align.table import DELETION, INSERTION, Alignments
from colinea.arrays import Bytes, Ints, offsets_of, ranges
from colinea.exports._numbers import join_numbers
from colinea.exports.rows import rows_of

#: MUMmer's tools look for a large indel between two alignments. Inside one they would count each
#: of its bases as an error, and list each as a variant.
LONG_GAP = 50


def delta_text(alignments: Alignments, ref_file: str, qry_file: str) -> Iterator[bytes]:
    """The file's pieces. MUMmer's tools open the two FASTA files by the names given."""
    yield f"{ref_file} {qry_file}\nNUCMER\n".encode()
    split = Split.of(alignments, LONG_GAP)
    pieces, pair = split.outline, None
    for row in rows_of(pieces, np.lexsort((pieces.ref_start, pieces.qry, pieces.ref))):
        ref, qry = row.ref, row.qry
        ops = slice(split.first[row.number], split.last[row.number])
        op, op_length = alignments.op[ops], alignments.op_length[ops]
        if pair != (pair := (ref.record, qry.record)):
            yield f">{ref.name} {qry.name} {ref.record_length} {qry.record_length}\n".encode()
        first, last = (qry.end, qry.start + 1) if qry.reverse else (qry.start + 1, qry.end)
        errors = op_length.sum() - split.matching[row.number]
        yield f"{ref.start + 1} {ref.end} {first} {last} {errors} {errors} 0\n".encode()
        yield join_numbers(_gap_steps(op, op_length), b"\n") + b"0\n"


def _gap_steps(op: Bytes, op_length: Ints) -> Ints:
    """For each gap column, the columns since the last one; negative for a gap in the reference."""
    gaps = (op == INSERTION) | (op == DELETION)
    sizes = op_length[gaps]
    columns = ranges(offsets_of(op_length)[:-1][gaps], sizes)
    signs = np.where(op[gaps] == INSERTION, -1, 1).repeat(sizes)
    steps: Ints = np.diff(columns, prepend=-1) * signs
    return steps
