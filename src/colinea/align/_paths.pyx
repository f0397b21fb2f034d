"""Chains of anchors to paths. A path is a series of gapless segments, flat (x, y, length)."""

from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport llabs

from colinea._buffer cimport Buffer, new_buffer, push, push3, release, to_array
from colinea.align._gotoh cimport (
    Workspace, align_extension, align_global, before_separator, checked, free_workspace,
    new_workspace, segment,
)


cdef enum:
    # An extension goes window by window, counted in antidiagonals. Most die in the first.
    FIRST_WINDOW = 256
    WINDOW = 2048
    # An extension that stops within this many bases of both records' ends goes on to them.
    NEAR_END = 16
    # A chain that shifts by this much and comes back within this many bases has made a detour.
    DETOUR_SHIFT = 4
    DETOUR_BASES = 500


cdef struct Builder:
    const uint8_t* ref
    const uint8_t* qry
    Workspace work
    int64_t x_drop, max_exact_gap
    # Every path's segments, where each path starts in them, and those of the last extension.
    Buffer segments, offsets, extension
    # How far the last extension went.
    int64_t dx, dy


def build_paths(
    const uint8_t[::1] ref, const uint8_t[::1] qry,
    const int64_t[::1] x, const int64_t[::1] y, const int64_t[::1] length,
    const int64_t[::1] firsts, const int64_t[::1] ends,
    const uint8_t[::1] open_left, const uint8_t[::1] open_right, settings, int64_t reach,
):
    """Paths through anchors `firsts[i]:ends[i]`, extended up to `reach` at their open ends.

    Gives the segments, each path's first segment, and how many extensions used all their reach.
    """
    cdef Builder b
    cdef int64_t chain, i, back, overlap, at_x, at_y, stopped = 0
    b.ref, b.qry, b.work = &ref[0], &qry[0], new_workspace(settings)
    b.x_drop, b.max_exact_gap = settings.x_drop, settings.max_exact_gap
    b.segments, b.offsets, b.extension = new_buffer(), new_buffer(), new_buffer()
    try:
        with nogil:
            for chain in range(firsts.shape[0]):
                at_x, at_y = x[firsts[chain]], y[firsts[chain]]
                begin_path(&b)
                if open_left[chain]:
                    extend(&b, at_x, at_y, -1, reach, reach)
                    stopped += max(b.dx, b.dy) == reach
                    finish_records(&b, at_x - b.dx, at_y - b.dy, -1)
                    add_extension(&b, at_x, at_y, -1)
                i = firsts[chain]
                while i < ends[chain]:
                    back = detour_end(&x[0], &y[0], i, ends[chain], at_x, at_y)
                    overlap = max(at_x - x[back], at_y - y[back], 0)
                    if back > i:
                        fill_exactly(&b, at_x, at_y, x[back] + overlap, y[back] + overlap)
                    else:
                        fill(&b, at_x, at_y, x[i] + overlap, y[i] + overlap)
                    add(&b, x[back] + overlap, y[back] + overlap, length[back] - overlap)
                    at_x, at_y, i = x[back] + length[back], y[back] + length[back], back + 1
                if open_right[chain]:
                    extend(&b, at_x, at_y, 1, reach, reach)
                    stopped += max(b.dx, b.dy) == reach
                    add_extension(&b, at_x, at_y, 1)
                    finish_records(&b, at_x + b.dx, at_y + b.dy, 1)
        return to_array(&b.segments), to_array(&b.offsets), stopped
    finally:
        free_workspace(&b.work)
        release(&b.segments)
        release(&b.offsets)
        release(&b.extension)


cdef inline int64_t detour_end(
    const int64_t* x, const int64_t* y, int64_t i, int64_t end, int64_t at_x, int64_t at_y
) noexcept nogil:
    """The anchor that ends a detour starting with anchor i, or i if none starts there.

    In a tandem repeat the next copy can have longer exact matches than the true one, yet align
    worse. Leaving such anchors out lets the gap aligner decide.
    """
    cdef int64_t shift = llabs(x[i] - y[i] - at_x + at_y), back = i + 1
    while shift >= DETOUR_SHIFT and back < end and y[back] - at_y <= DETOUR_BASES:
        if 2 * llabs(x[back] - y[back] - at_x + at_y) < shift:
            return back
        back += 1
    return i


cdef inline int begin_path(Builder* b) except -1 nogil:
    return push(&b.offsets, b.segments.size // 3)


cdef inline int add(Builder* b, int64_t x, int64_t y, int64_t length) except -1 nogil:
    """Add a segment to the current path, joining it to the one before if they touch."""
    cdef int64_t* last
    if b.segments.size > 3 * b.offsets.data[b.offsets.size - 1]:
        last = b.segments.data + b.segments.size - 3
        if last[0] + last[2] == x and last[1] + last[2] == y:
            last[2] += length
            return 0
    return push3(&b.segments, x, y, length)


cdef int fill(Builder* b, int64_t x, int64_t y, int64_t to_x, int64_t to_y) except -1 nogil:
    """Align the gap between two anchors, or begin a new path if its sides are not homologous."""
    if to_x - x == to_y - y and to_x - x <= 1:
        return add(b, x, y, to_x - x) if to_x > x else 0
    if max(to_x - x, to_y - y) <= b.max_exact_gap:
        return fill_exactly(b, x, y, to_x, to_y)
    extend(b, x, y, 1, to_x - x, to_y - y)
    add_extension(b, x, y, 1)
    x, y = x + b.dx, y + b.dy
    extend(b, to_x, to_y, -1, to_x - x, to_y - y)
    if max(to_x - b.dx - x, to_y - b.dy - y) <= b.max_exact_gap:
        fill_exactly(b, x, y, to_x - b.dx, to_y - b.dy)
    else:
        begin_path(b)
    return add_extension(b, to_x, to_y, -1)


cdef int fill_exactly(Builder* b, int64_t x, int64_t y, int64_t to_x, int64_t to_y) except -1 nogil:
    cdef int64_t number
    cdef int64_t* found
    checked(align_global(&b.work, b.ref + x, to_x - x, b.qry + y, to_y - y))
    for number in range(b.work.segment_count):
        found = segment(&b.work, number)
        add(b, x + found[0], y + found[1], found[2])
    return 0


cdef int finish_records(Builder* b, int64_t x, int64_t y, int direction) except -1 nogil:
    """Align what is left of both records from the point (x, y), if that is little."""
    cdef int64_t n = before_separator(b.ref + x - (direction < 0), NEAR_END + 1, direction)
    cdef int64_t m = before_separator(b.qry + y - (direction < 0), NEAR_END + 1, direction)
    if max(n, m) > NEAR_END:
        return 0
    if direction < 0:
        return fill_exactly(b, x - n, y - m, x, y)
    return fill_exactly(b, x, y, x + n, y + m)


cdef int extend(
    Builder* b, int64_t x, int64_t y, int direction, int64_t room_x, int64_t room_y
) except -1 nogil:
    """Extend from the point (x, y) into `b.extension`, whose positions count away from it."""
    cdef int64_t window = FIRST_WINDOW, number
    cdef int64_t* found
    cdef bint alive = True
    if direction < 0:
        x, y = x - 1, y - 1
    b.extension.size = b.dx = b.dy = 0
    while alive:
        alive = checked(
            align_extension(
                &b.work, b.ref + x + direction * b.dx, room_x - b.dx,
                b.qry + y + direction * b.dy, room_y - b.dy, direction, window, b.x_drop,
            )
        )
        for number in range(b.work.segment_count):
            found = segment(&b.work, number)
            push3(&b.extension, b.dx + found[0], b.dy + found[1], found[2])
        b.dx += b.work.end_i
        b.dy += b.work.end_j
        # The next window starts from the best cell, so one that gained nothing would repeat.
        alive = alive and (b.work.score > 0 or window < WINDOW)
        window = WINDOW
    return 0


cdef int add_extension(Builder* b, int64_t x, int64_t y, int direction) except -1 nogil:
    cdef int64_t i
    cdef int64_t* found
    for i in range(0, b.extension.size, 3):
        if direction > 0:
            found = b.extension.data + i
            add(b, x + found[0], y + found[1], found[2])
        else:
            found = b.extension.data + b.extension.size - 3 - i
            add(b, x - found[0] - found[2], y - found[1] - found[2], found[2])
    return 0
