# Numbers from 0 up, as decimal text.

from libc.stdint cimport int64_t, uint64_t


cdef inline int digits(int64_t value) noexcept nogil:
    cdef int count = 1
    while value >= 100_000_000:
        value //= 100_000_000
        count += 8
    count += (value >= 10) + (value >= 100) + (value >= 1000) + (value >= 10_000)
    return count + (value >= 100_000) + (value >= 1_000_000) + (value >= 10_000_000)


cdef inline char* put_number(char* out, int64_t value) noexcept nogil:
    cdef uint64_t rest = value, pair
    if rest < 100:
        # Most lengths in a CIGAR. No branch could foresee whether they have one digit or two.
        out[0] = 48 + rest // 10
        out += rest >= 10
        out[0] = 48 + rest % 10
        return out + 1
    cdef char* end = out + digits(value)
    cdef char* at = end
    while rest >= 10:
        pair, rest = rest % 100, rest // 100
        at -= 2
        at[0], at[1] = 48 + pair // 10, 48 + pair % 10
    if at > out:
        out[0] = 48 + rest
    return end
