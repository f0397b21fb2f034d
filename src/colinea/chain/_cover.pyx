"""What each run adds, on one genome, to the runs that score more."""

from libc.stdint cimport int64_t, uint8_t

import numpy as np


def cover(
    const int64_t[::1] start, const int64_t[::1] end, const double[::1] score,
    const int64_t[::1] order, int64_t axis_length, int bin_bits,
):
    """Take the runs' intervals in `order`, and give the columns of `copies.Cover`."""
    # For each bin: how many runs span it, and the best score of those.
    cdef uint8_t[:, ::1] bins = np.zeros(((axis_length >> bin_bits) + 1, 2), np.uint8)
    cdef uint8_t[:, ::1] least = np.empty((2, start.shape[0]), np.uint8)
    cdef uint8_t fewest, weakest, strength
    cdef int64_t turn, run, at
    with nogil:
        for turn in range(order.shape[0]):
            run, fewest, weakest = order[turn], 255, 255
            strength = <uint8_t> min(score[run], 255.0)
            for at in range(start[run] >> bin_bits, ((end[run] - 1) >> bin_bits) + 1):
                fewest, weakest = min(fewest, bins[at, 0]), min(weakest, bins[at, 1])
                bins[at, 0] += bins[at, 0] < 255
                bins[at, 1] = max(bins[at, 1], strength)
            least[0, run], least[1, run] = fewest, weakest
    return np.asarray(least)
