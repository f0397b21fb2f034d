"""Left-aligned variants that turn a reference into a haplotype.

An edit is four numbers: an interval of the reference, and the interval of the haplotype that takes
its place. Neither sequence ever changes, so however the indels shift and merge, the substitutions
that are then read off between them complete the same haplotype.
"""

from libc.stdint cimport int64_t, uint8_t

from colinea._buffer cimport Buffer, new_buffer, push, push3, release, to_array

cdef enum:
    AMBIGUOUS = 4
    SEPARATOR = 15


cdef struct Edit:
    int64_t x0
    int64_t x1
    int64_t h0
    int64_t h1


cdef inline bint is_indel(Edit* edit) noexcept nogil:
    return edit.x0 == edit.x1 or edit.h0 == edit.h1


cdef inline bint is_anchored_after(Edit* edit, const uint8_t* ref) noexcept nogil:
    """At a record's start, VCF anchors an indel on the base after it."""
    return is_indel(edit) and ref[edit.x0 - 1] == SEPARATOR


cdef inline void trim(Edit* edit, const uint8_t* ref, const uint8_t* hap) noexcept nogil:
    while not is_indel(edit) and ref[edit.x1 - 1] == hap[edit.h1 - 1]:
        edit.x1 -= 1
        edit.h1 -= 1
    while not is_indel(edit) and ref[edit.x0] == hap[edit.h0]:
        edit.x0 += 1
        edit.h0 += 1


cdef int64_t settle(
    Edit edit, Edit* stack, int64_t size, const uint8_t* ref, const uint8_t* hap
) noexcept nogil:
    """Shift an indel left, merge it with the edits it meets, and push it. Returns the new size."""
    cdef Edit* top
    cdef uint8_t last
    while edit.x1 - edit.x0 != edit.h1 - edit.h0:
        top = stack + size - 1
        if size and edit.x0 <= top.x1 + is_anchored_after(top, ref):
            edit.x0, edit.h0 = top.x0, top.h0
            size -= 1
            trim(&edit, ref, hap)
            continue
        last = hap[edit.h1 - 1] if edit.x0 == edit.x1 else ref[edit.x1 - 1]
        if not is_indel(&edit) or last >= AMBIGUOUS or last != ref[edit.x0 - 1]:
            stack[size] = edit
            return size + 1
        edit = Edit(edit.x0 - 1, edit.x1 - 1, edit.h0 - 1, edit.h1 - 1)
    return size


cdef int push_substitutions(
    Buffer* out, const uint8_t* ref, const uint8_t* hap, int64_t start, int64_t end, int64_t shift
) except -1 nogil:
    cdef int64_t x
    for x in range(start, end):
        if ref[x] != hap[x + shift]:
            push3(out, x, x + 1, x + shift)
            push(out, x + shift + 1)
    return 0


def normalize(const uint8_t[::1] ref, const uint8_t[::1] hap, int64_t[:, ::1] indels):
    """Every edit, in order, given the indels in order. `indels` is overwritten."""
    cdef Edit* stack = <Edit*> &indels[0, 0] if indels.shape[0] else NULL
    cdef Edit edit
    cdef int64_t i, size = 0, done = 0, shift = 0
    cdef Buffer out = new_buffer()
    try:
        with nogil:
            for i in range(indels.shape[0]):
                size = settle(stack[i], stack, size, &ref[0], &hap[0])
            for i in range(size):
                edit = stack[i]
                if is_anchored_after(&edit, &ref[0]) and ref[edit.x1] != hap[edit.h1]:
                    edit.x1 += 1
                    edit.h1 += 1
                push_substitutions(&out, &ref[0], &hap[0], done, edit.x0, shift)
                push3(&out, edit.x0, edit.x1, edit.h0)
                push(&out, edit.h1)
                done, shift = edit.x1, edit.h1 - edit.x1
            push_substitutions(&out, &ref[0], &hap[0], done, ref.shape[0], shift)
        return to_array(&out).reshape(-1, 4)
    finally:
        release(&out)
