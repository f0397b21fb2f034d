"""How runs, and pieces of them, lie over one another on one genome."""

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


def copies(const int64_t[::1] edges, const int64_t[::1] order, const int64_t[::1] bases):
    """All the bases matched within each span, over the span's own `bases`.

    `edges` has the spans' starts and then their ends, and `order` sorts it. A span's bases are
    taken to lie evenly along it.
    """
    cdef int64_t count = bases.shape[0], turn, edge, span, reached = 0
    cdef double[::1] within = np.empty(count)
    cdef double depth = 0, below = 0, density
    with nogil:
        for turn in range(order.shape[0]):
            edge = order[turn]
            below += depth * (edges[edge] - reached)
            reached, span = edges[edge], edge if edge < count else edge - count
            density = <double> bases[span] / (edges[count + span] - edges[span])
            if edge < count:
                depth, within[span] = depth + density, below
            else:
                depth, within[span] = depth - density, (below - within[span]) / bases[span]
    return np.asarray(within)
