"""Columns of numbers as text."""

from libc.stdint cimport int64_t, uint8_t

from colinea.formats._digits cimport put_number


def join_numbers(const int64_t[::1] values, const uint8_t[::1] suffixes):
    """Each value in decimal, followed by its suffix byte. `suffixes` repeats if it is shorter."""
    if values.shape[0] and not suffixes.shape[0]:
        raise ValueError("no suffix")
    cdef bytearray text = bytearray(21 * values.shape[0])
    cdef char* start = text
    cdef char* out = start
    cdef int64_t i
    with nogil:
        for i in range(values.shape[0]):
            if values[i] < 0:
                out[0] = c"-"
                out += 1
            out = put_number(out, -values[i] if values[i] < 0 else values[i])
            out[0] = suffixes[i % suffixes.shape[0]]
            out += 1
    return start[: out - start]
