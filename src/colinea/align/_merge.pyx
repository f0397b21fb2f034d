"""Joins paths that pair some of the same bases, so that one homology gives one path."""

from libc.stdint cimport int64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from colinea._buffer cimport Buffer, new_buffer, push, release, reserve, to_array


cdef enum:
    # A tail this short, past the last shared pair, gives way to the path that goes further.
    MAX_TAIL = 200


cdef struct Segment:
    int64_t x, y, length


cdef struct Path:
    Segment* segments
    int64_t size


def merge_paths(const int64_t[::1] segments, const int64_t[::1] firsts, const int64_t[::1] sizes):
    """Merge paths given in the order of their first y. Gives segments and offsets."""
    cdef int64_t count = firsts.shape[0], kept = 0, number, slot, alive, a
    cdef Buffer* paths = <Buffer*> calloc(count + 1, sizeof(Buffer))
    cdef Buffer active = new_buffer(), out = new_buffer(), offsets = new_buffer()
    cdef Path path
    cdef bint absorbed
    if paths == NULL:
        raise MemoryError()
    try:
        with nogil:
            for number in range(count):
                path = Path(<Segment*> &segments[3 * firsts[number]], sizes[number])
                absorbed, alive = False, 0
                for slot in range(active.size):
                    a = active.data[slot]
                    if end_y(view(&paths[a])) <= path.segments[0].y:
                        continue
                    active.data[alive] = a
                    alive += 1
                    absorbed = absorbed or absorb(&paths[a], path)
                active.size = alive
                if not absorbed:
                    append(&paths[kept], path.segments, path.size)
                    push(&active, kept)
                    kept += 1
            push(&offsets, 0)
            for a in range(kept):
                append(&out, view(&paths[a]).segments, paths[a].size // 3)
                push(&offsets, out.size // 3)
        return to_array(&out), to_array(&offsets)
    finally:
        for a in range(count):
            release(&paths[a])
        free(paths)
        release(&active)
        release(&out)
        release(&offsets)


cdef inline Path view(Buffer* buffer) noexcept nogil:
    return Path(<Segment*> buffer.data, buffer.size // 3)


cdef inline int64_t end_x(Path path) noexcept nogil:
    return path.segments[path.size - 1].x + path.segments[path.size - 1].length


cdef inline int64_t end_y(Path path) noexcept nogil:
    return path.segments[path.size - 1].y + path.segments[path.size - 1].length


cdef inline int append(Buffer* buffer, const Segment* segments, int64_t size) except -1 nogil:
    if size:
        reserve(buffer, 3 * size)
        memcpy(buffer.data + buffer.size, segments, size * sizeof(Segment))
        buffer.size += 3 * size
    return 0


cdef int absorb(Buffer* holder, Path b) except -1 nogil:
    """If `b` shares a pair with the holder's path, continue that along `b` and give True."""
    cdef Path a = view(holder)
    if end_x(a) <= b.segments[0].x or end_x(b) <= a.segments[0].x:
        return False
    cdef int64_t i = 0, high = a.size - 1, j = 0, middle, shared_i = -1, shared_j = 0, shared_y = 0
    cdef Segment s, t
    while i < high:
        middle = (i + high + 1) >> 1
        if a.segments[middle].y <= b.segments[0].y:
            i = middle
        else:
            high = middle - 1
    while i < a.size and j < b.size:
        s, t = a.segments[i], b.segments[j]
        if s.x - s.y == t.x - t.y and max(s.y, t.y) < min(s.y + s.length, t.y + t.length):
            shared_i, shared_j, shared_y = i, j, min(s.y + s.length, t.y + t.length)
        if s.y + s.length <= t.y + t.length:
            i += 1
        else:
            j += 1
    if shared_i < 0:
        return False
    # Paths that only cross, as in a tandem repeat, each have a way of their own to go.
    if min(end_y(a), end_y(b)) - shared_y > MAX_TAIL:
        return False
    if end_x(b) + end_y(b) > end_x(a) + end_y(a):
        t = b.segments[shared_j]
        a.segments[shared_i].length = t.y + t.length - a.segments[shared_i].y
        holder.size = 3 * (shared_i + 1)
        append(holder, b.segments + shared_j + 1, b.size - shared_j - 1)
    return True
