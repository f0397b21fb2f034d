from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from colinea._bases cimport NOT_PLAIN, load_word


cdef extern from * nogil:
    uint64_t __builtin_bswap64(uint64_t word)


def fill_other_strand(const uint8_t[::1] codes, const uint8_t[::1] complement, uint8_t[::1] out):
    """Fill `out` with `complement[codes[::-1]]`, which NumPy would do through 8-byte indices."""
    cdef int64_t size = codes.shape[0], done = 0, i
    cdef uint64_t word
    with nogil:
        while done < size:
            word = load_word(&codes[size - done - 8]) if done + 8 <= size else NOT_PLAIN
            if word & NOT_PLAIN:
                for i in range(done, min(done + 8, size)):
                    out[i] = complement[codes[size - 1 - i]]
            else:
                word = __builtin_bswap64(word) ^ 0x0303030303030303ULL
                memcpy(&out[done], &word, 8)
            done += 8
