# Two structures for range-maximum queries over numbered slots. Each slot is offered one value.

from libc.stdint cimport int64_t, uint64_t


cdef extern from *:
    int __builtin_clzll(unsigned long long) nogil
    int __builtin_ctzll(unsigned long long) nogil
    void __builtin_prefetch(const void*) nogil


# Maxima of prefixes. Only slots that no earlier one beats are kept, so a prefix's maximum is at its
# last kept slot. They are marked in a tree of bits, 64 children to a word. The first and the last
# slot are always marked, so that every search ends.
cdef struct Staircase:
    double* values
    uint64_t* bits[11]
    int levels


cdef inline int64_t staircase_words(int64_t slots) noexcept nogil:
    return slots // 63 + 12


cdef inline Staircase new_staircase(double* values, uint64_t* zeros, int64_t slots) noexcept nogil:
    cdef Staircase stairs
    cdef int64_t highest = slots - 1
    stairs.values = values
    stairs.levels = 0
    while highest:
        highest >>= 6
        stairs.bits[stairs.levels] = zeros
        stairs.levels += 1
        zeros += highest + 1
    mark(&stairs, 0)
    mark(&stairs, slots - 1)
    return stairs


cdef inline void mark(Staircase* stairs, int64_t slot) noexcept nogil:
    cdef int level
    for level in range(stairs.levels):
        stairs.bits[level][slot >> 6] |= 1ULL << (slot & 63)
        slot >>= 6


cdef inline void unmark(Staircase* stairs, int64_t slot) noexcept nogil:
    cdef int level
    for level in range(stairs.levels):
        stairs.bits[level][slot >> 6] &= ~(1ULL << (slot & 63))
        slot >>= 6
        if stairs.bits[level][slot]:
            break


cdef inline int64_t last_up_to(const Staircase* stairs, int64_t slot) noexcept nogil:
    cdef int level = 0
    cdef uint64_t word = stairs.bits[0][slot >> 6] << (63 - (slot & 63))
    while not word:
        level += 1
        slot = (slot >> 6) - 1
        word = stairs.bits[level][slot >> 6] << (63 - (slot & 63))
    slot -= __builtin_clzll(word)
    while level:
        level -= 1
        slot = 64 * slot + 63 - __builtin_clzll(stairs.bits[level][slot])
    return slot


cdef inline int64_t first_from(const Staircase* stairs, int64_t slot) noexcept nogil:
    cdef int level = 0
    cdef uint64_t word = stairs.bits[0][slot >> 6] >> (slot & 63)
    while not word:
        level += 1
        slot = (slot >> 6) + 1
        word = stairs.bits[level][slot >> 6] >> (slot & 63)
    slot += __builtin_ctzll(word)
    while level:
        level -= 1
        slot = 64 * slot + __builtin_ctzll(stairs.bits[level][slot])
    return slot


cdef inline void offer_step(
    Staircase* stairs, int64_t floor, int64_t ceiling, int64_t slot, double value
) noexcept nogil:
    """Offer a value to a slot. Only those above `floor` and up to `ceiling` compete with it."""
    cdef int64_t other = last_up_to(stairs, slot)
    if other > floor and stairs.values[other] > value:
        return
    other = first_from(stairs, slot)
    while other <= ceiling and stairs.values[other] < value:
        unmark(stairs, other)
        other = first_from(stairs, other)
    mark(stairs, slot)
    stairs.values[slot] = value


# Maxima of any range. Node i has the children 2i and 2i + 1, and slot s is node `slots + s`. All
# start at -inf.
cdef struct RangeTree:
    double* values
    int64_t slots


cdef inline void offer_leaf(RangeTree* tree, int64_t slot, double value) noexcept nogil:
    cdef int64_t node = tree.slots + slot
    while node and tree.values[node] < value:
        tree.values[node] = value
        node >>= 1


cdef inline int64_t best_leaf(const RangeTree* tree, int64_t low, int64_t high) noexcept nogil:
    """The slot in [low, high) with the highest value, or -1 if none has one."""
    cdef int64_t best = 0
    low += tree.slots
    high += tree.slots
    while low < high:
        if low & 1 and tree.values[low] > tree.values[best]:
            best = low
        if high & 1 and tree.values[high - 1] > tree.values[best]:
            best = high - 1
        low = (low + 1) >> 1
        high >>= 1
    if not best:
        return -1
    while best < tree.slots:
        best = 2 * best + (tree.values[2 * best + 1] == tree.values[best])
    return best - tree.slots


cdef inline void prefetch_leaf(const RangeTree* tree, int64_t slot) noexcept nogil:
    cdef int level
    for level in range(6):
        __builtin_prefetch(tree.values + ((tree.slots + slot) >> level))
