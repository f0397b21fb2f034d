"""Left-aligned variants that turn a reference into a haplotype.

An edit is five numbers: an interval of the reference, the interval of the haplotype that takes its
place, and a mark that it keeps. Neither sequence ever changes, so however the indels shift and
merge, the substitutions that are then read off between them complete the same haplotype.
"""

import numpy as np

from libc.stdint cimport int64_t, uint8_t

from colinea._buffer cimport Buffer, new_buffer, push, push3, release, to_array

cdef enum:
    AMBIGUOUS = 4
    N = 4
    SEPARATOR = 15
    # The haplotype's codes have a further bit above these.
    LETTER_BITS = 15

# As `variants.State` has them.
cdef enum:
    CLEAR = 0
    HOLDS_AMBIGUOUS = 1
    AT_SCAFFOLD_GAP = 2


cdef struct Edit:
    int64_t x0
    int64_t x1
    int64_t h0
    int64_t h1
    int64_t mark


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


cdef inline bint keeps_length(Edit* edit) noexcept nogil:
    return edit.x1 - edit.x0 == edit.h1 - edit.h0


cdef int64_t settle(
    Edit edit, Edit* stack, int64_t size, const uint8_t* ref, const uint8_t* hap, int64_t min_whole
) noexcept nogil:
    """Shift an edit left, merge it with those it meets, and push it. Returns the new size.

    One that keeps the length and is shorter than `min_whole` is left to the substitutions.
    """
    cdef Edit* top
    cdef uint8_t last
    trim(&edit, ref, hap)
    while not keeps_length(&edit) or edit.x1 - edit.x0 >= min_whole:
        top = stack + size - 1
        if size and edit.x0 <= top.x1 + is_anchored_after(top, ref):
            edit.x0, edit.h0, edit.mark = top.x0, top.h0, max(edit.mark, top.mark)
            size -= 1
            trim(&edit, ref, hap)
            continue
        last = hap[edit.h1 - 1] if edit.x0 == edit.x1 else ref[edit.x1 - 1]
        if not is_indel(&edit) or last >= AMBIGUOUS or last != ref[edit.x0 - 1]:
            stack[size] = edit
            return size + 1
        edit = Edit(edit.x0 - 1, edit.x1 - 1, edit.h0 - 1, edit.h1 - 1, edit.mark)
    return size


cdef inline int push_edit(Buffer* out, Edit edit) except -1 nogil:
    push3(out, edit.x0, edit.x1, edit.h0)
    push(out, edit.h1)
    push(out, edit.mark)
    return 0


cdef inline bint is_unclear(uint8_t old, uint8_t now) noexcept nogil:
    return old != now and (old >= AMBIGUOUS or now >= AMBIGUOUS)


cdef int push_substitutions(
    Buffer* out, const uint8_t* ref, const uint8_t* hap, int64_t start, int64_t end, int64_t shift
) except -1 nogil:
    """An edit for each base that differs, but one for a whole run of ambiguous columns."""
    cdef int64_t first, x = start
    while x < end:
        first = x
        x += 1
        if ref[first] == hap[first + shift]:
            continue
        if is_unclear(ref[first], hap[first + shift]):
            while x < end and is_unclear(ref[x], hap[x + shift]):
                x += 1
        push_edit(out, Edit(first, x, first + shift, x + shift, 0))
    return 0


def normalize(
    const uint8_t[::1] ref, const uint8_t[::1] hap, int64_t[:, ::1] gaps, int64_t min_whole
):
    """Every edit, in order, given those of the gaps in order. `gaps` is overwritten."""
    cdef Edit* stack = <Edit*> &gaps[0, 0] if gaps.shape[0] else NULL
    cdef Edit edit
    cdef int64_t i, size = 0, done = 0, shift = 0
    cdef Buffer out = new_buffer()
    try:
        with nogil:
            for i in range(gaps.shape[0]):
                size = settle(stack[i], stack, size, &ref[0], &hap[0], min_whole)
            for i in range(size):
                edit = stack[i]
                if is_anchored_after(&edit, &ref[0]) and ref[edit.x1] != hap[edit.h1]:
                    edit.x1 += 1
                    edit.h1 += 1
                push_substitutions(&out, &ref[0], &hap[0], done, edit.x0, shift)
                push_edit(&out, edit)
                done, shift = edit.x1, edit.h1 - edit.x1
            push_substitutions(&out, &ref[0], &hap[0], done, ref.shape[0], shift)
        return to_array(&out).reshape(-1, 5)
    finally:
        release(&out)


cdef inline bint is_n(uint8_t code) noexcept nogil:
    return (code & LETTER_BITS) == N


cdef int state_of(const uint8_t* codes, int64_t start, int64_t end) noexcept nogil:
    cdef int state = CLEAR
    cdef int64_t i
    for i in range(start, end):
        if is_n(codes[i]):
            return AT_SCAFFOLD_GAP
        if codes[i] >= AMBIGUOUS:
            state = HOLDS_AMBIGUOUS
    return state


cdef bint touches_n(
    Edit edit, int64_t limit, const uint8_t* ref, const uint8_t* hap
) noexcept nogil:
    """Whether N stands beside the edit, or would if it slid along its repeat as far as `limit`."""
    cdef uint8_t first
    if is_n(ref[edit.x0 - 1]) or is_n(hap[edit.h0 - 1]):
        return True
    while not (is_n(ref[edit.x1]) or is_n(hap[edit.h1])):
        first = hap[edit.h0] if edit.x0 == edit.x1 else ref[edit.x0]
        if not is_indel(&edit) or edit.x1 >= limit or first >= AMBIGUOUS or first != ref[edit.x1]:
            return False
        edit = Edit(edit.x0 + 1, edit.x1 + 1, edit.h0 + 1, edit.h1 + 1, 0)
    return True


def clarity(const uint8_t[::1] ref, const uint8_t[::1] hap, const int64_t[:, ::1] edits):
    """The state of each of the edits that `normalize` gave."""
    states = np.empty(edits.shape[0], np.int64)
    cdef int64_t[::1] out = states
    cdef Edit edit
    cdef int state
    cdef uint8_t anchor
    # Where the next change of length begins.
    cdef int64_t i, limit = ref.shape[0] - 1
    with nogil:
        for i in range(edits.shape[0] - 1, -1, -1):
            edit = (<const Edit*> &edits[i, 0])[0]
            state = max(state_of(&ref[0], edit.x0, edit.x1), state_of(&hap[0], edit.h0, edit.h1))
            anchor = ref[edit.x1 if is_anchored_after(&edit, &ref[0]) else edit.x0 - 1]
            if is_indel(&edit) and anchor >= AMBIGUOUS:
                state = max(state, HOLDS_AMBIGUOUS)
            if not keeps_length(&edit):
                if touches_n(edit, limit, &ref[0], &hap[0]):
                    state = AT_SCAFFOLD_GAP
                limit = edit.x0
            out[i] = state
    return states
