"""What each chain adds, on one genome, to the chains that score more."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

import numpy as np


cdef enum:
    # Bases to a bin, as a power of 2.
    BIN_BITS = 4
    # A gap up to this long counts as matched by its chain; a longer one may hide an inversion.
    MATCHED_GAP = 64


def cover(
    const int64_t[::1] starts, const int64_t[::1] length, const int64_t[::1] offsets,
    const double[::1] score, const int64_t[::1] order, int64_t axis_length,
):
    """Take the chains in `order`, and give the columns of `copies.Cover`."""
    cdef int64_t chains = offsets.shape[0] - 1, k, chain, i, low, high, at, balance
    # For each bin: whether a chain spans it, how many match it, and the best score of those.
    cdef uint8_t[:, ::1] bins = np.zeros((3, (axis_length >> BIN_BITS) + 2), np.uint8)
    cdef uint8_t* spanned = &bins[0, 0]
    cdef uint8_t* depth = &bins[1, 0]
    cdef uint8_t* top = &bins[2, 0]
    cdef uint8_t[:, ::1] least = np.empty((4, chains), np.uint8)
    cdef uint8_t all_spanned, fewest, weakest, strength
    with nogil:
        for k in range(chains):
            chain, all_spanned, fewest, weakest, balance = order[k], True, 255, 255, 0
            for i in range(offsets[chain], offsets[chain + 1]):
                low, high = starts[i], starts[i] + length[i]
                for at in range(low >> BIN_BITS, ((high - 1) >> BIN_BITS) + 1):
                    all_spanned &= spanned[at]
                    balance += 1 if depth[at] else -1
                    fewest, weakest = min(fewest, depth[at]), min(weakest, top[at])
                if not all_spanned:
                    break
            least[0, chain], least[1, chain] = all_spanned, balance > 0
            least[2, chain], least[3, chain] = fewest, weakest

            # Minus-strand chains run down the query.
            i, at = offsets[chain], offsets[chain + 1] - 1
            low = min(starts[i], starts[at]) >> BIN_BITS
            high = (max(starts[i] + length[i], starts[at] + length[at]) - 1) >> BIN_BITS
            memset(spanned + low, True, high + 1 - low)
            strength = <uint8_t> min(score[chain], 255.0)
            while i < offsets[chain + 1]:
                low, high = starts[i], starts[i] + length[i]
                while (
                    i < offsets[chain + 1] and starts[i] <= high + MATCHED_GAP
                    and starts[i] + length[i] >= low - MATCHED_GAP
                ):
                    low, high = min(low, starts[i]), max(high, starts[i] + length[i])
                    i += 1
                for at in range(low >> BIN_BITS, ((high - 1) >> BIN_BITS) + 1):
                    depth[at] += depth[at] < 255
                    top[at] = max(top[at], strength)
    return np.asarray(least)
