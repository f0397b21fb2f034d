from libc.stdint cimport int64_t, uint8_t


def translate_reversed(const uint8_t[::1] codes, const uint8_t[::1] table, uint8_t[::1] out):
    """Fill `out` with `table[codes[::-1]]`, which NumPy would do through 8-byte indices."""
    cdef int64_t size = codes.shape[0], done = 0, i
    cdef uint8_t seen
    if not size:
        return
    cdef const uint8_t* last = &codes[size - 1]
    cdef uint8_t* target = &out[0]
    with nogil:
        while done < size:
            # A block of plain bases needs no table, so it compiles to vector code.
            seen = 4
            if done + 64 <= size:
                seen = 0
                for i in range(done, done + 64):
                    seen |= last[-i]
                    target[i] = 3 - last[-i]
            if seen >= 4:
                for i in range(done, min(done + 64, size)):
                    target[i] = table[last[-i]]
            done += 64
