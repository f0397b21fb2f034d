"""Chains of anchors to paths. A path is a series of gapless segments, flat (x, y, length)."""

from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport llabs

from colinea._buffer cimport Buffer, new_buffer, push, push3, release, to_array
from colinea.align._gotoh cimport (
    Scores, Workspace, align_extension, align_global, before_separator, checked, free_workspace,
    new_workspace, read_scores, segment,
)


cdef enum:
    # An extension goes window by window, counted in antidiagonals. Most die in the first.
    FIRST_WINDOW = 256
    WINDOW = 2048
    # An extension that stops within this many bases of both records' ends goes on to them.
    NEAR_END = 16
    # A detour starts with a shift of this size, and ends within this many bases on its shorter side
    # and on its longer one.
    DETOUR_SHIFT = 4
    DETOUR_BASES = 500
    DETOUR_ROOM = 3000
    # A gap that may hold an inversion is closed only if extensions leave less than this of it.
    MIN_TURNED = 30
    # At a shift of this size each side is extended by itself, up to this far past the other's
    # anchor. The map then switches from one to the other where that costs least.
    JUNCTION_SHIFT = 50
    JUNCTION_OVERLAP = 2000
    # A gap with fewer bases than this on one side is such a junction even if it is short.
    JUNCTION_SIDE = 32
    # Divergence is judged from this many anchors on each side, each and its gap up to these sizes.
    NEIGHBOURS = 6
    COUNTED_MATCH = 500
    COUNTED_GAP = 100
    COUNTED_INDEL = 25
    # The middle scores take over at this many differences for each 100 bases. The distant ones
    # need more, and also this many bases in indels.
    MIDDLE_FROM = 5
    DISTANT_FROM = 15
    DISTANT_INDELS = 8
    CLOSE = 0
    MIDDLE = 1
    DISTANT = 2


cdef struct Builder:
    const uint8_t* ref
    const uint8_t* qry
    # The anchors, of which the chain at hand has `low` to `high`.
    const int64_t* x
    const int64_t* y
    const int64_t* length
    const uint8_t* turned
    int64_t low, high
    Scores models[3]
    Workspace work
    int64_t max_exact_gap, reach
    # Every path's segments; four numbers for each path; the segments of the last extension.
    Buffer segments, paths, extension
    # The part at hand, and how far the last extension went.
    int64_t part, dx, dy


def build_paths(
    const uint8_t[::1] ref, const uint8_t[::1] qry, anchors, const int64_t[:, ::1] parts,
    models, int64_t max_exact_gap, int64_t reach,
):
    """Paths through parts of chains, extended up to `reach` past a chain's ends.

    A part is a row of its first anchor, the one after its last, and the same for its chain. Gives
    the segments, and for each path: its first segment, its part, and the y at which its anchors
    start and end.
    """
    cdef const int64_t[::1] x = anchors.x, y = anchors.y, length = anchors.length
    cdef const uint8_t[::1] turned = anchors.turned
    cdef Builder b
    cdef int64_t part
    b.ref, b.qry, b.work = &ref[0], &qry[0], new_workspace(models[0])
    for model in range(3):
        b.models[model] = read_scores(models[model])
    b.max_exact_gap, b.reach = max_exact_gap, reach
    b.segments, b.paths, b.extension = new_buffer(), new_buffer(), new_buffer()
    try:
        with nogil:
            for part in range(parts.shape[0]):
                b.x, b.y, b.length, b.turned = &x[0], &y[0], &length[0], &turned[0]
                b.part, b.low, b.high = part, parts[part, 2], parts[part, 3]
                follow(&b, parts[part, 0], parts[part, 1])
        return to_array(&b.segments), to_array(&b.paths).reshape(-1, 4)
    finally:
        free_workspace(&b.work)
        release(&b.segments)
        release(&b.paths)
        release(&b.extension)


cdef int follow(Builder* b, int64_t first, int64_t end) except -1 nogil:
    """Align along the anchors from `first` to `end`."""
    cdef int64_t i = first, x = b.x[first], y = b.y[first], to, overlap
    begin_path(b, y)
    if first == b.low:
        extend_end(b, first, x, y, -1)
    while i < end:
        to = detour_end(b, i, end, x, y)
        overlap = max(x - b.x[to], y - b.y[to], 0)
        if overlap < b.length[to] or to == first:
            fill(b, to, x, y, b.x[to] + overlap, b.y[to] + overlap, to > i)
            add(b, b.x[to] + overlap, b.y[to] + overlap, b.length[to] - overlap)
            x, y = b.x[to] + b.length[to], b.y[to] + b.length[to]
            path(b)[3] = y
        i = to + 1
    if end == b.high:
        extend_end(b, end - 1, x, y, 1)
    if b.segments.size == 3 * path(b)[0]:
        b.paths.size -= 4
    return 0


cdef inline int64_t detour_end(
    const Builder* b, int64_t i, int64_t end, int64_t x, int64_t y
) noexcept nogil:
    """The anchor that ends a detour starting with anchor i, or i if none starts there.

    In a tandem repeat other copies can have longer exact matches than the true one, yet align
    worse. A chain then leaves its diagonal and comes back, or takes one shift in several steps.
    Leaving such anchors out lets the gap aligner decide.
    """
    cdef int64_t shift = b.x[i] - b.y[i] - x + y, last = i, at, step
    if llabs(shift) < DETOUR_SHIFT:
        return i
    for at in range(i + 1, end):
        if min(b.x[at] - x, b.y[at] - y) > DETOUR_BASES:
            break
        if max(b.x[at] - x, b.y[at] - y) > DETOUR_ROOM:
            break
        if 2 * llabs(b.x[at] - b.y[at] - x + y) < llabs(shift):
            return at
        step = b.x[at] - b.y[at] - b.x[at - 1] + b.y[at - 1]
        if step and min(b.x[at] - b.x[at - 1], b.y[at] - b.y[at - 1]) <= b.length[at - 1]:
            last = at
    return last


cdef int suit_scores(Builder* b, int64_t anchor) noexcept nogil:
    """Take the scores for the divergence around an anchor, and give their class.

    A gap stands for one difference, and one more for every four of its bases.
    """
    cdef int64_t i, gap, shift, bases = 0, quarters = 0, indels = 0
    cdef int64_t first = max(anchor - NEIGHBOURS, b.low), end = min(anchor + NEIGHBOURS, b.high)
    for i in range(first, end):
        bases += min(b.length[i], <int64_t> COUNTED_MATCH)
        if i > first:
            gap = min(b.x[i] - b.x[i - 1], b.y[i] - b.y[i - 1]) - b.length[i - 1]
            gap = min(max(gap, 0), <int64_t> COUNTED_GAP)
            shift = llabs(b.x[i] - b.x[i - 1] - b.y[i] + b.y[i - 1])
            bases, quarters = bases + gap, quarters + 3 + gap
            indels += min(shift, <int64_t> COUNTED_INDEL)
    # Few anchors say little, so one short gap is assumed besides.
    cdef int64_t percent = 25 * (quarters + 12) // (bases + 10)
    cdef int model = CLOSE if percent < MIDDLE_FROM else MIDDLE
    if percent >= DISTANT_FROM and 100 * indels >= DISTANT_INDELS * bases:
        model = DISTANT
    b.work.scores = b.models[model]
    return model


cdef inline int begin_path(Builder* b, int64_t y) except -1 nogil:
    push3(&b.paths, b.segments.size // 3, b.part, y)
    return push(&b.paths, y)


cdef inline int64_t* path(Builder* b) noexcept nogil:
    return b.paths.data + b.paths.size - 4


cdef inline int add(Builder* b, int64_t x, int64_t y, int64_t length) except -1 nogil:
    """Add a segment to the current path, joining it to the one before if they touch."""
    cdef int64_t* last
    if b.segments.size > 3 * path(b)[0]:
        last = b.segments.data + b.segments.size - 3
        if last[0] + last[2] == x and last[1] + last[2] == y:
            last[2] += length
            return 0
    return push3(&b.segments, x, y, length) if length else 0


cdef int fill(
    Builder* b, int64_t anchor, int64_t x, int64_t y, int64_t to_x, int64_t to_y, bint detour
) except -1 nogil:
    """Align the gap before an anchor, or begin a new path at its far side."""
    cdef int64_t near = min(to_x - x, to_y - y), far = max(to_x - x, to_y - y)
    if far == near and near <= 1:
        return add(b, x, y, near)
    cdef int64_t exact = b.max_exact_gap * (3 if suit_scores(b, anchor) == DISTANT else 1)
    if b.turned[anchor]:
        return close_in(b, x, y, to_x, to_y, near // 2, MIN_TURNED)
    if detour:
        return fill_exactly(b, x, y, to_x, to_y)
    if far - near >= JUNCTION_SHIFT and (near < JUNCTION_SIDE or far > exact):
        return cross_junction(b, x, y, to_x, to_y)
    if far <= exact:
        return fill_exactly(b, x, y, to_x, to_y)
    return close_in(b, x, y, to_x, to_y, far, exact)


cdef int close_in(
    Builder* b, int64_t x, int64_t y, int64_t to_x, int64_t to_y, int64_t room, int64_t exact
) except -1 nogil:
    """Extend into a gap from both sides, by `room` at most, and align what is left up to `exact`."""
    extend(b, x, y, 1, min(to_x - x, room), min(to_y - y, room))
    add_extension(b, x, y, 1)
    x, y = x + b.dx, y + b.dy
    extend(b, to_x, to_y, -1, min(to_x - x, room), min(to_y - y, room))
    if max(to_x - b.dx - x, to_y - b.dy - y) <= exact:
        fill_exactly(b, x, y, to_x - b.dx, to_y - b.dy)
    else:
        begin_path(b, to_y)
    return add_extension(b, to_x, to_y, -1)


cdef int cross_junction(
    Builder* b, int64_t x, int64_t y, int64_t to_x, int64_t to_y
) except -1 nogil:
    cdef int64_t room = min(to_x - x, to_y - y) + min(b.reach, <int64_t> JUNCTION_OVERLAP)
    extend(b, x, y, 1, room, room)
    add_extension(b, x, y, 1)
    begin_path(b, to_y)
    extend(b, to_x, to_y, -1, room, room)
    return add_extension(b, to_x, to_y, -1)


cdef int extend_end(Builder* b, int64_t anchor, int64_t x, int64_t y, int direction) except -1 nogil:
    suit_scores(b, anchor)
    extend(b, x, y, direction, b.reach, b.reach)
    if direction < 0:
        finish_records(b, x - b.dx, y - b.dy, -1)
    add_extension(b, x, y, direction)
    if direction > 0:
        finish_records(b, x + b.dx, y + b.dy, 1)
    return 0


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
                b.qry + y + direction * b.dy, room_y - b.dy, direction, window,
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
