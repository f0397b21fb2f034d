from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t

from colinea._bases cimport NOT_PLAIN, count_bits, load_word, prefetch


cdef enum:
    # Probes are looked up this many at a time, so that their cache misses overlap.
    BATCH = 128


cdef struct Shape:
    # For each of 32 bases, a byte of ones if the seed compares it.
    uint64_t care[4]
    # A seed is used if 16 bits of its hash are below this.
    uint32_t sample


cdef struct Bucket:
    # The first entry whose hash starts with the bucket's number.
    uint32_t first
    # A bit for each value of the next five bits, set if an entry has it: most misses end here.
    uint32_t present


cdef struct Table:
    # An entry is a seed's hash with its low bits replaced by the position, and they are sorted.
    const uint64_t* entries
    uint64_t position_mask
    # By `hash >> shift`.
    const Bucket* buckets
    int shift
    Shape shape


cdef struct Hits:
    # Probes that hit: a query position, and its run of entries.
    int64_t y[BATCH]
    int64_t first[BATCH]
    int64_t count[BATCH]
    int size


cdef inline Shape read_shape(seeds):
    cdef Shape shape
    care = seeds.pattern.ljust(32, "0").encode().replace(b"1", b"\xff").replace(b"0", b"\0")
    for i in range(4):
        shape.care[i] = int.from_bytes(care[8 * i: 8 * i + 8], "little")
    shape.sample = round(seeds.share * 65536)
    return shape


cdef inline Table read_table(index):
    """Pointers into a `SeedIndex`, which the caller keeps alive."""
    cdef const uint64_t[::1] entries = index.entries
    cdef const uint64_t[::1] buckets = index.buckets
    cdef Table table
    table.entries = &entries[0] if entries.shape[0] else NULL
    table.position_mask = index.position_mask
    table.buckets = <const Bucket*> &buckets[0]
    table.shift = index.shift
    table.shape = read_shape(index.seeds)
    return table


cdef inline uint64_t seed_hash(const Shape* shape, const uint8_t* at) noexcept nogil:
    """An odd hash of the seed that starts here, or 0 if it is ambiguous or not sampled."""
    cdef uint64_t a = load_word(at) & shape.care[0], b = load_word(at + 8) & shape.care[1]
    cdef uint64_t c = load_word(at + 16) & shape.care[2], d = load_word(at + 24) & shape.care[3]
    cdef uint64_t key = (a | b << 2 | c << 4 | d << 6) * 0x9E3779B97F4A7C15ULL
    key = (key ^ key >> 32) * 0xD6E8FEB86659FD93ULL
    cdef uint64_t used = ((a | b | c | d) & NOT_PLAIN == 0) & (<uint16_t> (key >> 8) < shape.sample)
    return (key | 1) & -used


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
    cdef const Bucket* buckets = table.buckets
    cdef Shape shape = table.shape
    cdef int64_t first, last, below, inside, k
    cdef uint32_t bit
    cdef int shift = table.shift
    cdef int i, size = 0, kept = 0
    while y < end and size < BATCH:
        keys[size] = key = seed_hash(&shape, qry + y)
        prefetch(buckets + (key >> shift))
        hits.y[size] = y
        size += key != 0
        y += step
    for i in range(size):
        keys[kept] = key = keys[i]
        hits.y[kept] = hits.y[i]
        kept += buckets[key >> shift].present >> (key >> (shift - 5) & 31) & 1
    for i in range(kept):
        key = keys[i]
        # Each lower bit that is set stands for at least one entry before this seed's.
        bit = 1u << (key >> (shift - 5) & 31)
        first = buckets[key >> shift].first + count_bits(buckets[key >> shift].present & (bit - 1))
        prefetch(entries + first)
        prefetch(entries + first + 3)
        hits.first[i] = first
    size = 0
    for i in range(kept):
        key, first, last = keys[i] & ~mask, hits.first[i], buckets[(keys[i] >> shift) + 1].first
        if entries[first + 3] > key | mask:
            # The usual case, with no branch to mispredict. Entries end in three spares.
            below = inside = 0
            for k in range(3):
                below += entries[first + k] < key
                inside += entries[first + k] <= key | mask
            first, last = first + below, first + inside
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
