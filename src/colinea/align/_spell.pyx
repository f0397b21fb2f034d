"""Alignments whose pairs are all `M`, spelled out as matches and mismatches."""

from libc.stdint cimport int64_t, uint8_t, uint64_t

from colinea._bases cimport count_bits, same_base
from colinea._strands cimport COMPLEMENT, Strands, free_strands, new_strands, window
from colinea.align._compare cimport __builtin_ctzll, unequal_in_64
from colinea.align._ops cimport DELETION, INSERTION, MATCH, MISMATCH, PAIRED

import numpy as np


cdef enum:
    # The other strand is made this many bases at a time.
    STRETCH = 1 << 16


def spell(
    const uint8_t[::1] ref, const uint8_t[::1] qry, const int64_t[::1] x, const int64_t[::1] y,
    const uint8_t[::1] op, const int64_t[::1] length, int64_t[::1] counts,
    uint8_t[::1] out_op=None, int64_t[::1] out_length=None,
):
    """Count the operations that each one at (x, y) becomes, and write them if there is an `out`."""
    cdef Strands strands = new_strands(&qry[0], qry.shape[0])
    cdef int64_t i, done = 0
    cdef bint writes = out_op is not None
    try:
        with nogil:
            for i in range(op.shape[0]):
                if op[i] == PAIRED and writes:
                    write_runs(
                        &ref[x[i]], &strands, y[i], length[i], &out_op[done], &out_length[done]
                    )
                elif op[i] == PAIRED:
                    counts[i] = write_runs(&ref[x[i]], &strands, y[i], length[i], NULL, NULL)
                elif writes:
                    out_op[done], out_length[done] = op[i], length[i]
                else:
                    counts[i] = 1
                done += counts[i]
    finally:
        free_strands(&strands)


cdef inline int64_t write_runs(
    const uint8_t* a, Strands* strands, int64_t y, int64_t length, uint8_t* op, int64_t* lengths
) except -1 nogil:
    """The number of runs of matches and of mismatches. They are written unless `op` is NULL."""
    cdef const uint8_t* b = NULL
    cdef int64_t i, at, runs = 0, start = 0
    cdef uint64_t bits, changes, state = 0
    for i in range(0, length, 64):
        if i % STRETCH == 0:
            b = window(strands, y, y + i, y + min(i + STRETCH, length)) + y
        bits = unequal_in_64(a + i, b + i, 64)
        if i == 0:
            state = bits & 1
        changes = bits ^ (bits << 1 | state)
        if length - i < 64:
            changes &= (1ULL << (length - i)) - 1
        if op == NULL:
            runs += count_bits(<unsigned int> changes) + count_bits(changes >> 32)
            state = bits >> 63
            continue
        while changes:
            at = i + __builtin_ctzll(changes)
            op[runs], lengths[runs] = MISMATCH if state else MATCH, at - start
            runs, start, state, changes = runs + 1, at, state ^ 1, changes & (changes - 1)
    if op != NULL:
        op[runs], lengths[runs] = MISMATCH if state else MATCH, length - start
    return runs + 1


def unmatched_ends(
    const uint8_t[::1] ref, const uint8_t[::1] qry, const int64_t[:, ::1] corners,
    const int64_t[::1] offsets, const uint8_t[::1] op, const int64_t[::1] length, int direction,
):
    """Each row's columns before its first match, from its start (1) or from its end (-1).

    `corners` has the x and y there.
    """
    cdef int64_t[::1] columns = np.zeros(corners.shape[0], np.int64)
    cdef int64_t row, x, y, step, i, _, size = qry.shape[0]
    cdef bint found
    with nogil:
        for row in range(corners.shape[0]):
            x, y = corners[row, 0] - (direction < 0), corners[row, 1] - (direction < 0)
            found = False
            for step in range(offsets[row + 1] - offsets[row]):
                i = offsets[row] + step if direction > 0 else offsets[row + 1] - 1 - step
                for _ in range(length[i]):
                    found = op[i] == PAIRED and same_base(
                        ref[x], qry[y] if y < size else COMPLEMENT[qry[2 * size - 1 - y]]
                    )
                    if found:
                        break
                    x += direction * (op[i] != INSERTION)
                    y += direction * (op[i] != DELETION)
                    columns[row] += 1
                if found:
                    break
    return np.asarray(columns)
