"""The sweep behind every two-genome chain, and the ways to read chains off its links."""

import numpy as np

from libc.stdint cimport int64_t, uint64_t

from colinea.chain._maxima cimport (
    RangeTree,
    Staircase,
    __builtin_prefetch,
    best_leaf,
    first_from,
    last_up_to,
    new_staircase,
    offer_leaf,
    offer_step,
    prefetch_leaf,
    staircase_words,
)

cdef enum:
    # The sweep meets rows in no order, so it fetches them this many turns early.
    AHEAD = 16


# All that the sweep needs of a row lies together. A row's slot is its number plus 1.
cdef struct Match:
    int64_t x_end
    int64_t y_start
    int64_t length
    # The last slot that ends by `y_start`. Once the row is linked, the slot before it, or 0.
    int64_t before
    # The last slot that ends before this row does.
    int64_t below
    double score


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


cdef object gather(
    const int64_t[::1] x_end,
    const int64_t[::1] y_end,
    const int64_t[::1] length,
    const int64_t[::1] bounds,
):
    cdef int64_t group, low, row, y_start, below = 0
    fields = [(name, "i8") for name in ("x_end", "y_start", "length", "before", "below")]
    table = np.empty(length.shape[0], [*fields, ("score", "f8")])
    cdef Match[::1] matches = table
    with nogil:
        for group in range(bounds.shape[0] - 1):
            low = bounds[group]
            for row in range(low, bounds[group + 1]):
                if row == low or y_end[row] > y_end[row - 1]:
                    below = row
                y_start = y_end[row] - length[row]
                matches[row] = Match(
                    x_end[row],
                    y_start,
                    length[row],
                    count_up_to(&y_end[0], low, below, y_start),
                    below,
                    0,
                )
    return table


def link(
    const int64_t[::1] x_end,
    const int64_t[::1] y_end,
    const int64_t[::1] length,
    const int64_t[::1] bounds,
    const int64_t[::1] by_x_start,
    const int64_t[::1] by_x_end,
    double gap_cost,
    bint overlaps,
):
    cdef int64_t count = length.shape[0], group, low, high, turn, passed, slot, clear, x_start
    cdef double worth, best
    cdef Match* match
    cdef Match* other
    table = gather(x_end, y_end, length, bounds)
    cdef Match[::1] matches = table
    cdef double[::1] steps = np.empty(count + 2)
    cdef uint64_t[::1] bits = np.zeros(staircase_words(count + 2), np.uint64)
    cdef double[::1] nodes = np.full(2 * (count + 1) if overlaps else 1, -np.inf)
    cdef Staircase apart = new_staircase(&steps[0], &bits[0], count + 2)
    cdef RangeTree overlapping = RangeTree(&nodes[0], count + 1)
    with nogil:
        for group in range(bounds.shape[0] - 1):
            low = passed = bounds[group]
            high = bounds[group + 1]
            for turn in range(low, high):
                slot = by_x_start[min(turn + AHEAD, count - 1)]
                __builtin_prefetch(&matches[slot].x_end)
                __builtin_prefetch(&matches[slot].score)
                __builtin_prefetch(&steps[last_up_to(&apart, slot)])
                __builtin_prefetch(&steps[first_from(&apart, slot)])
                if overlaps:
                    prefetch_leaf(&overlapping, slot)

                match = &matches[by_x_start[turn]]
                x_start = match.x_end - (1 if overlaps else match.length)
                while matches[by_x_end[passed]].x_end <= x_start:
                    other = &matches[by_x_end[passed]]
                    slot = by_x_end[passed] + 1
                    passed += 1
                    # A gap's cost is a term of the match before it plus one of the match after it.
                    worth = other.score + gap_cost * (other.x_end + other.y_start + other.length)
                    offer_step(&apart, low, high, slot, worth)
                    if overlaps:
                        offer_leaf(&overlapping, slot, other.score - other.y_start - other.length)

                clear = match.before
                match.before = 0
                best = 0
                slot = last_up_to(&apart, clear)
                if slot > low and steps[slot] > gap_cost * (x_start + match.y_start):
                    best = steps[slot] - gap_cost * (x_start + match.y_start)
                    match.before = slot
                slot = best_leaf(&overlapping, clear + 1, match.below + 1) if overlaps else -1
                if slot >= 0 and nodes[overlapping.slots + slot] + match.y_start > best:
                    best = nodes[overlapping.slots + slot] + match.y_start
                    match.before = slot
                match.score = best + match.length
    return table["score"].copy(), table["before"] - 1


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
