# Numbers from 0 up, as decimal text.

from libc.stdint cimport int64_t


cdef inline int digits(int64_t value) noexcept nogil:
    cdef int count = 1
    while value >= 10:
        value //= 10
        count += 1
    return count


cdef inline char* put_number(char* out, int64_t value) noexcept nogil:
    cdef int count = digits(value), k
    for k in range(count - 1, -1, -1):
        out[k] = 48 + value % 10
        value //= 10
    return out + count
