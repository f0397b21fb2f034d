"""The mismatches in which a base is ambiguous."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t

from colinea.align._ops cimport DELETION, INSERTION, MISMATCH
from colinea.differences._haplotype cimport AMBIGUOUS


def ambiguous_columns(
    const uint8_t[::1] ref,
    const uint8_t[::1] qry,
    const int64_t[:, ::1] pieces,
    const uint8_t[:] op,
    const int64_t[:] op_length,
):
    """A count for each piece.

    A piece is its first and last operation, the axis positions of its first column, and the step
    by which its columns go along the query.
    """
    counts = np.zeros(pieces.shape[0], np.int64)
    cdef int64_t[::1] out = counts
    cdef int64_t piece, i, k, x, y, step
    with nogil:
        for piece in range(pieces.shape[0]):
            x, y, step = pieces[piece, 2], pieces[piece, 3], pieces[piece, 4]
            for i in range(pieces[piece, 0], pieces[piece, 1]):
                for k in range(op_length[i] if op[i] == MISMATCH else 0):
                    out[piece] += (ref[x + k] | qry[y + step * k]) >= AMBIGUOUS
                x += op_length[i] * (op[i] != INSERTION)
                y += step * op_length[i] * (op[i] != DELETION)
    return counts
