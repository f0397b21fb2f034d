# How diverged the last few hundred bases of a path are, which decides the scores for its next gap.

from libc.stdint cimport int64_t


cdef enum:
    # The classes, in the order of `scores.Models`.
    CLOSE = 0
    MIDDLE = 1
    DISTANT = 2
    # The middle scores take over at this many differences for each 100 bases. The distant ones
    # need more, and also this many bases in indels, of which each counts up to `LONGEST_INDEL`.
    MIDDLE_FROM = 5
    DISTANT_FROM = 18
    DISTANT_INDELS = 10
    LONGEST_INDEL = 25
    # What lies this many bases back has lost about half its weight.
    MEMORY = 400


cdef struct Divergence:
    double bases, differences, indels


cdef inline Divergence unknown_divergence() noexcept nogil:
    cdef Divergence guess
    guess.bases, guess.differences, guess.indels = 30, 3, 0
    return guess


cdef inline Divergence followed_by(
    Divergence known, int64_t bases, double differences, int64_t indels
) noexcept nogil:
    cdef double kept = MEMORY / <double> (MEMORY + bases)
    known.bases, known.indels = kept * (known.bases + bases), kept * (known.indels + indels)
    known.differences = kept * (known.differences + differences)
    return known


cdef inline int class_of(Divergence known) noexcept nogil:
    if 100 * known.differences < MIDDLE_FROM * known.bases:
        return CLOSE
    if 100 * known.differences < DISTANT_FROM * known.bases:
        return MIDDLE
    return DISTANT if 100 * known.indels >= DISTANT_INDELS * known.bases else MIDDLE
