"""Paths to alignments: columns compared, and only the well-matching stretches kept."""

from libc.stdint cimport int64_t, uint8_t

from colinea._bases cimport AMBIGUOUS, SEPARATOR, match_right
from colinea._buffer cimport Buffer, new_buffer, push, push3, release, to_array
from colinea.align._ops cimport DELETION, INSERTION, MATCH, MISMATCH


cdef enum:
    # A run is `length << 4 | op`, with the operations of table.py and one more for ambiguous bases.
    UNKNOWN = 9
    # In the homology test a gap weighs 1.5 mismatches, and 0.5 for each base up to this many.
    GAP_BASES = 12
    # What reaching the ends of both records is worth there, in mismatches.
    END_CREDIT = 5


cdef struct Rules:
    int64_t match, mismatch, gap_open, gap_extend, min_score, max_indel
    # The homology test, under which a stretch at the lowest identity allowed breaks even.
    double gain, loss, unknown, drop


def cut_blocks(
    const uint8_t[::1] ref, const uint8_t[::1] qry, const int64_t[::1] segments,
    const int64_t[::1] offsets, settings, int64_t min_score, double drop, int64_t max_unknown,
):
    """The blocks of each path, as flat (x, y, score, x end, y end, runs), and all their runs."""
    cdef Rules rules = Rules(
        settings.match, settings.mismatch, settings.gap_open, settings.gap_extend, min_score,
        settings.max_indel, 1 - settings.min_identity, settings.min_identity,
        drop / (max_unknown + 0.5), drop,
    )
    cdef Buffer runs = new_buffer(), rows = new_buffer(), out = new_buffer()
    cdef const int64_t* first
    cdef const int64_t* last
    cdef int64_t path
    try:
        with nogil:
            for path in range(offsets.shape[0] - 1):
                first = &segments[3 * offsets[path]]
                compare(&ref[0], &qry[0], first, offsets[path + 1] - offsets[path], &runs)
                last = &segments[3 * offsets[path + 1] - 3]
                cut(
                    &runs, first[0], first[1],
                    ref[first[0] - 1] == qry[first[1] - 1] == SEPARATOR,
                    ref[last[0] + last[2]] == qry[last[1] + last[2]] == SEPARATOR,
                    &rules, &rows, &out,
                )
        return to_array(&rows), to_array(&out)
    finally:
        release(&runs)
        release(&rows)
        release(&out)


cdef inline int add_run(Buffer* runs, int64_t floor, int64_t op, int64_t length) except -1 nogil:
    """Add a run, or lengthen the last one if it is the same and lies at `floor` or above."""
    if runs.size > floor and runs.data[runs.size - 1] & 15 == op:
        runs.data[runs.size - 1] += length << 4
    elif length:
        push(runs, length << 4 | op)
    return 0


cdef int compare(
    const uint8_t* ref, const uint8_t* qry, const int64_t* segment, int64_t count, Buffer* runs
) except -1 nogil:
    cdef int64_t x = segment[0], y = segment[1], end, run, _
    runs.size = 0
    for _ in range(count):
        add_run(runs, 0, DELETION, segment[0] - x)
        add_run(runs, 0, INSERTION, segment[1] - y)
        x, y, end = segment[0], segment[1], segment[0] + segment[2]
        while x < end:
            run = match_right(ref + x, qry + y, end - x)
            add_run(runs, 0, MATCH, run)
            x, y = x + run, y + run
            if x < end:
                add_run(runs, 0, UNKNOWN if ref[x] | qry[y] >= AMBIGUOUS else MISMATCH, 1)
                x, y = x + 1, y + 1
        segment += 3
    return 0


cdef int cut(
    Buffer* runs, int64_t x, int64_t y, bint from_starts, bint to_ends, const Rules* rules,
    Buffer* rows, Buffer* out,
) except -1 nogil:
    """Keep each stretch that gains under the homology test and nowhere loses more than `drop`."""
    cdef int64_t first = 0, last, i, op, length
    cdef double total, best
    while first < runs.size:
        last, total, best = first + 1, 0, 0
        for i in range(first, runs.size):
            op, length = runs.data[i] & 15, runs.data[i] >> 4
            if op == MATCH:
                total += rules.gain * length
                if (from_starts and i == 0) or (to_ends and i == runs.size - 1):
                    total += END_CREDIT * rules.loss
            elif op == MISMATCH:
                total -= rules.loss * length
            elif op == UNKNOWN:
                total -= rules.unknown * length
            elif length <= rules.max_indel:
                total -= (1.5 + 0.5 * min(length, <int64_t> GAP_BASES)) * rules.loss
            else:
                break
            if total > best:
                best, last = total, i + 1
            elif total <= 0 or total < best - rules.drop:
                break
        emit(runs.data + first, last - first, &x, &y, rules, rows, out)
        first = last
    return 0


cdef inline int emit(
    const int64_t* runs, int64_t count, int64_t* x, int64_t* y, const Rules* rules,
    Buffer* rows, Buffer* out,
) except -1 nogil:
    """Step over the runs, and keep them as a block if they score more than chance would."""
    cdef int64_t start_x = x[0], start_y = y[0], floor = out.size, score = 0, best = 0, low = 0
    cdef int64_t i, op, length
    for i in range(count):
        op, length = runs[i] & 15, runs[i] >> 4
        x[0] += length * (op != INSERTION)
        y[0] += length * (op != DELETION)
        if op == MATCH:
            score += rules.match * length
        elif op == MISMATCH:
            score -= rules.mismatch * length
        elif op != UNKNOWN:
            score -= rules.gap_open + rules.gap_extend * length
        low = min(low, score)
        best = max(best, score - low)
        add_run(out, floor, MISMATCH if op == UNKNOWN else op, length)
    if best < rules.min_score:
        out.size = floor
        return 0
    push3(rows, start_x, start_y, max(score, best))
    return push3(rows, x[0], y[0], out.size - floor)
