from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from colinea._bases cimport prefetch


def mark_seeds(
    const uint8_t[::1] codes, str pattern, const int64_t[::1] starts, const int64_t[::1] ends,
    uint8_t[::1] wanted,
):
    """Set the bit of every seed that starts in the intervals. The bits number a power of 2."""
    cdef Shape shape = read_shape(pattern)
    cdef int shift = 62 - len(wanted).bit_length()
    cdef int64_t i, y
    cdef uint64_t bit
    with nogil:
        for i in range(starts.shape[0]):
            for y in range(starts[i], ends[i]):
                bit = seed_hash(&shape, &codes[y]) >> shift
                wanted[bit >> 3] |= 1 << (bit & 7)


def list_seeds(
    const uint8_t[::1] codes, str pattern, int64_t start, int64_t end, int64_t step,
    uint64_t position_mask, const uint8_t[::1] wanted, uint64_t[::1] out,
):
    """Write the entries of the seeds at multiples of `step`, and give their number."""
    cdef Shape shape = read_shape(pattern)
    cdef int shift = 62 - len(wanted).bit_length() if wanted is not None else 0
    cdef int64_t x = round_up(start, step), size = 0, batch, listed, i
    cdef uint64_t key
    with nogil:
        while x < end:
            batch = size
            for i in range(min(<int64_t> BATCH, (end - x + step - 1) // step)):
                key = seed_hash(&shape, &codes[x])
                out[size] = key & ~position_mask | x
                size += key != 0
                x += step
            if shift:
                listed, size = size, batch
                for i in range(batch, listed):
                    prefetch(&wanted[out[i] >> shift >> 3])
                for i in range(batch, listed):
                    key = out[i]
                    out[size] = key
                    size += wanted[key >> shift >> 3] >> (key >> shift & 7) & 1
    return size


def fill_buckets(
    const uint64_t[::1] entries, int shift, int64_t low, int64_t high, uint32_t[::1] buckets
):
    """Point buckets `low + 1` to `high`, which hold zeros, at their first entries."""
    cdef int64_t size = entries.shape[0], i, first = 0, last = size
    cdef uint32_t reached
    with nogil:
        if low and size:
            first = first_above(&entries[0], 0, size, (<uint64_t> low << shift) - 1)
        if size:
            last = first_above(&entries[0], 0, size, (<uint64_t> high << shift) - 1)
        for i in range(first, last):
            buckets[(entries[i] >> shift) + 1] = i + 1
        reached = first
        for i in range(low + 1, high + 1):
            reached = max(reached, buckets[i])
            buckets[i] = reached
