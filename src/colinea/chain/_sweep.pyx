"""The sweep behind every two-genome chain, and the ways to read chains off its links."""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint64_t


cdef extern from *:
    int __builtin_clzll(unsigned long long) nogil


cdef struct Step:
    double value
    int64_t row
    int64_t next


@cython.final
cdef class Staircase:
    """Maxima of prefixes of slots 1 to n.

    Only entries that no earlier slot beats are kept, so a prefix's maximum is its last entry. That
    is found in a tree of bits, 64 children to a word. Slot 0 is always there, and ends the list.
    """

    cdef Step[::1] steps
    cdef uint64_t[::1] bits
    cdef int64_t level_start[12]
    cdef int levels

    def __init__(self, int64_t slots):
        cdef int64_t total = 0
        self.steps = np.zeros(slots + 1, [("value", "f8"), ("row", "i8"), ("next", "i8")])
        while slots or not self.levels:
            slots >>= 6
            self.level_start[self.levels] = total
            self.levels += 1
            total += slots + 1
        self.bits = np.zeros(total, np.uint64)
        self.mark(0)

    cdef inline void mark(self, int64_t slot) noexcept nogil:
        cdef int level
        for level in range(self.levels):
            self.bits[self.level_start[level] + (slot >> 6)] |= 1ULL << (slot & 63)
            slot >>= 6

    cdef inline void unmark(self, int64_t slot) noexcept nogil:
        cdef int level
        for level in range(self.levels):
            self.bits[self.level_start[level] + (slot >> 6)] &= ~(1ULL << (slot & 63))
            slot >>= 6
            if self.bits[self.level_start[level] + slot]:
                break

    cdef inline int64_t last(self, int64_t slot) noexcept nogil:
        """The last kept slot up to `slot`."""
        cdef int level = 0
        cdef uint64_t word = self.bits[slot >> 6] << (63 - (slot & 63))
        while not word:
            level += 1
            slot = (slot >> 6) - 1
            word = self.bits[self.level_start[level] + (slot >> 6)] << (63 - (slot & 63))
        slot -= __builtin_clzll(word)
        while level:
            level -= 1
            slot = 64 * slot + 63 - __builtin_clzll(self.bits[self.level_start[level] + slot])
        return slot

    cdef inline void offer(
        self, int64_t floor, int64_t slot, double value, int64_t row
    ) noexcept nogil:
        """Add an entry. Slots up to `floor` are those of earlier groups, and beat nothing."""
        cdef int64_t before = self.last(slot)
        cdef int64_t after = self.steps[before].next
        if before > floor and self.steps[before].value > value:
            return
        while after and self.steps[after].value < value:
            self.unmark(after)
            after = self.steps[after].next
        self.mark(slot)
        self.steps[slot] = Step(value, row, after)
        self.steps[before].next = slot


@cython.final
cdef class RangeTree:
    """Maxima of any range of slots. Node i has the children 2i and 2i + 1."""

    cdef double[::1] values
    cdef int64_t[::1] rows
    cdef int64_t leaves

    def __init__(self, int64_t slots):
        self.leaves = slots + 1
        self.values = np.full(2 * self.leaves, -np.inf)
        self.rows = np.full(2 * self.leaves, -1, np.int64)

    cdef void offer(self, int64_t slot, double value, int64_t row) noexcept nogil:
        cdef int64_t node = self.leaves + slot
        while node and self.values[node] < value:
            self.values[node] = value
            self.rows[node] = row
            node >>= 1

    cdef int64_t best(self, int64_t low, int64_t high) noexcept nogil:
        """The row with the highest value in slots [low, high), or -1."""
        cdef int64_t best = 0
        low += self.leaves
        high += self.leaves
        while low < high:
            if low & 1 and self.values[low] > self.values[best]:
                best = low
            if high & 1 and self.values[high - 1] > self.values[best]:
                best = high - 1
            low = (low + 1) >> 1
            high >>= 1
        return self.rows[best]


cdef inline int64_t count_up_to(
    const int64_t* values, int64_t low, int64_t high, int64_t limit
) noexcept nogil:
    """Where the sorted `values[low:high]` first pass `limit`; quick if that is near `high`."""
    cdef int64_t step = 1, middle
    while high - step >= low and values[high - step] > limit:
        high -= step
        step *= 2
    low = max(low, high - step)
    while low < high:
        middle = (low + high) >> 1
        if values[middle] > limit:
            high = middle
        else:
            low = middle + 1
    return low


def link(
    const int64_t[::1] x_start,
    const int64_t[::1] x_end,
    const int64_t[::1] y_end,
    const int64_t[::1] length,
    const int64_t[::1] bounds,
    const int64_t[::1] by_x_end,
    const int64_t[::1] by_y_end,
    double gap_cost,
    bint overlaps,
):
    cdef int64_t count = len(length), group, low, high, row, passed, other, slot, clear, below
    cdef double gain, best
    cdef double[::1] score = np.empty(count)
    cdef int64_t[::1] previous = np.empty(count, np.int64)
    cdef int64_t[::1] rank = np.empty(count, np.int64)
    cdef int64_t[::1] ends = np.empty(count, np.int64)
    cdef Staircase apart = Staircase(count)
    cdef RangeTree overlapping = RangeTree(count if overlaps else 0)
    with nogil:
        for slot in range(count):
            rank[by_y_end[slot]] = slot
            ends[slot] = y_end[by_y_end[slot]]
        for group in range(bounds.shape[0] - 1):
            low = passed = bounds[group]
            high = bounds[group + 1]
            for row in range(low, high):
                # A gap's cost is a term of the match before it plus one of the match after it.
                while x_end[by_x_end[passed]] <= x_start[row]:
                    other = by_x_end[passed]
                    passed += 1
                    gain = score[other] + gap_cost * (x_end[other] + y_end[other])
                    apart.offer(low, rank[other] + 1, gain, other)
                    if overlaps:
                        overlapping.offer(rank[other], score[other] - y_end[other], other)

                best = 0
                previous[row] = -1
                clear = count_up_to(&ends[0], low, rank[row], y_end[row] - length[row])
                slot = apart.last(clear)
                if slot > low:
                    other = apart.steps[slot].row
                    gain = score[other] - gap_cost * (
                        x_start[row] - x_end[other] + y_end[row] - length[row] - y_end[other]
                    )
                    if gain > 0:
                        best = gain
                        previous[row] = other
                if overlaps:
                    below = count_up_to(&ends[0], clear, rank[row], y_end[row] - 1)
                    other = overlapping.best(clear, below)
                    gain = -INFINITY
                    if other >= 0:
                        gain = score[other] - (y_end[other] - y_end[row] + length[row])
                    if gain > best:
                        best = gain
                        previous[row] = other
                score[row] = best + length[row]
    return np.asarray(score), np.asarray(previous)


def trace_best(const double[::1] score, const int64_t[::1] previous, const int64_t[::1] bounds):
    cdef int64_t group, row, last
    cdef int64_t[::1] chain = np.full(len(score), -1, np.int64)
    with nogil:
        for group in range(bounds.shape[0] - 1):
            last = bounds[group]
            for row in range(bounds[group], bounds[group + 1]):
                if score[row] > score[last]:
                    last = row
            while last >= 0:
                chain[last] = group
                last = previous[last]
    return np.asarray(chain)


def trace_all(
    const double[::1] score,
    const int64_t[::1] previous,
    const int64_t[::1] length,
    const int64_t[::1] best_first,
):
    cdef int64_t turn, row, first
    cdef int64_t[::1] chain = np.full(len(score), -1, np.int64)
    with nogil:
        for turn in range(best_first.shape[0]):
            first = row = best_first[turn]
            if chain[row] >= 0:
                continue
            # The part from `row` on scores most where `row` inherits least from those before it.
            while row >= 0 and chain[row] < 0:
                if score[row] - length[row] < score[first] - length[first]:
                    first = row
                row = previous[row]
            row = best_first[turn]
            while row != previous[first]:
                chain[row] = turn
                row = previous[row]
    return np.asarray(chain)
