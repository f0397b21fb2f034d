from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from colinea._bases cimport NOT_PLAIN, load_word, prefetch


cdef enum:
    # Probes are looked up this many at a time, so that their cache misses overlap.
    BATCH = 128


cdef struct Shape:
    # For each of 32 bases, a byte of ones if the seed compares it.
    uint64_t care[4]


cdef struct Table:
    # An entry is a seed's hash with its low bits replaced by the position, and they are sorted.
    const uint64_t* entries
    uint64_t position_mask
    # The first entry with each value of `hash >> shift`.
    const uint32_t* buckets
    int shift
    Shape shape


cdef struct Hits:
    # Probes that hit: a query position, and its run of entries.
    int64_t y[BATCH]
    int64_t first[BATCH]
    int64_t count[BATCH]
    int size


cdef inline Shape read_shape(str pattern):
    cdef Shape shape
    care = pattern.ljust(32, "0").encode().replace(b"1", b"\xff").replace(b"0", b"\0")
    for i in range(4):
        shape.care[i] = int.from_bytes(care[8 * i: 8 * i + 8], "little")
    return shape


cdef inline Table read_table(index):
    """Pointers into a `SeedIndex`, which the caller keeps alive."""
    cdef const uint64_t[::1] entries = index.entries
    cdef const uint32_t[::1] buckets = index.buckets
    cdef Table table
    table.entries = &entries[0] if entries.shape[0] else NULL
    table.position_mask = index.position_mask
    table.buckets = &buckets[0]
    table.shift = index.shift
    table.shape = read_shape(index.pattern)
    return table


cdef inline uint64_t seed_hash(const Shape* shape, const uint8_t* at) noexcept nogil:
    """An odd hash of the seed that starts here, or 0 if it holds an ambiguous base."""
    cdef uint64_t a = load_word(at) & shape.care[0], b = load_word(at + 8) & shape.care[1]
    cdef uint64_t c = load_word(at + 16) & shape.care[2], d = load_word(at + 24) & shape.care[3]
    cdef uint64_t key = (a | b << 2 | c << 4 | d << 6) * 0x9E3779B97F4A7C15ULL
    key = (key ^ key >> 32) * 0xD6E8FEB86659FD93ULL
    return 0 if (a | b | c | d) & NOT_PLAIN else key | 1


cdef inline int64_t first_above(
    const uint64_t* entries, int64_t low, int64_t high, uint64_t value
) noexcept nogil:
    cdef int64_t middle
    while low < high:
        middle = (low + high) >> 1
        if entries[middle] <= value:
            low = middle + 1
        else:
            high = middle
    return low


cdef inline int64_t round_up(int64_t position, int64_t step) noexcept nogil:
    return (position + step - 1) // step * step


cdef inline int64_t probe(
    const Table* table, const uint8_t* ref, const uint8_t* qry,
    int64_t y, int64_t end, int64_t step, Hits* hits,
) noexcept nogil:
    """Look up one batch of seeds from `y` on, and give the position after it.

    A hit has the seed's hash, not surely its bases: callers compare those.
    """
    cdef uint64_t keys[BATCH]
    cdef uint64_t key, mask = table.position_mask
    cdef const uint64_t* entries = table.entries
    cdef int64_t first, last, below, inside, k
    cdef int i, size = 0, kept = 0
    while y < end and size < BATCH:
        key = seed_hash(&table.shape, qry + y)
        prefetch(table.buckets + (key >> table.shift))
        keys[size] = key & ~mask
        hits.y[size] = y
        size += key != 0
        y += step
    for i in range(size):
        key = keys[i]
        first = table.buckets[key >> table.shift]
        last = table.buckets[(key >> table.shift) + 1]
        prefetch(entries + first)
        keys[kept] = key
        hits.y[kept] = hits.y[i]
        hits.first[kept] = first
        hits.count[kept] = last - first
        kept += last > first
    size = 0
    for i in range(kept):
        key, first, last = keys[i], hits.first[i], hits.first[i] + hits.count[i]
        if last - first <= 4:
            # Counting a fixed four, with no branch to mispredict; entries end in three spares.
            below = inside = 0
            for k in range(4):
                below += entries[first + k] < key
                inside += entries[first + k] <= key | mask
            first, last = first + below, min(first + inside, last)
        else:
            first = first_above(entries, first, last, key)
            last = first_above(entries, first, last, key | mask)
        hits.y[size] = hits.y[i]
        hits.first[size] = first
        hits.count[size] = last - first
        size += last > first
    for i in range(size):
        for k in range(hits.first[i], hits.first[i] + min(hits.count[i], 8)):
            prefetch(ref + (entries[k] & mask) - 16)
            prefetch(ref + (entries[k] & mask) + 32)
    hits.size = size
    return y
