"""Reverse complements, and coordinates between strands.

Kernels know no strands. They compare the reference's axis (x) with the query's *two-strand axis*
(y): the query's axis followed by its reverse complement. A match on either strand then runs
upward in both x and y.
"""

from collections.abc import Callable
from weakref import WeakKeyDictionary

import numpy as np

from colinea._strands import fill_other_strand
from colinea.arrays import Bools, Bytes, Ints
from colinea.genome import LETTERS, SEPARATOR, Genome, Records
from colinea.parallel import map_threads

#: The code of each code's complement.
COMPLEMENT = np.array([*(LETTERS.index(letter) for letter in b"TGCANYRSWMKVHDB"), SEPARATOR], "u1")


def reverse_complement(codes: Bytes) -> Bytes:
    """The other strand of coded bases."""
    other = np.empty(len(codes), np.uint8)
    fill_other_strand(np.ascontiguousarray(codes), COMPLEMENT, other)
    return other


_BOTH_STRANDS: WeakKeyDictionary[Genome, Bytes] = WeakKeyDictionary()


def both_strands(genome: Genome, threads: int = 1) -> Bytes:
    """The codes along the two-strand axis, kept for the next stage while the genome lives."""
    if genome not in _BOTH_STRANDS:
        codes = np.empty((2, len(genome.codes)), np.uint8)
        halves: tuple[Callable[[], None], ...] = (
            lambda: np.copyto(codes[0], genome.codes),
            lambda: fill_other_strand(genome.codes, COMPLEMENT, codes[1]),
        )
        map_threads(lambda fill: fill(), halves, threads)
        _BOTH_STRANDS[genome] = codes.reshape(-1)
    return _BOTH_STRANDS[genome]


def flip(start: Ints, length: Ints, total: Ints | int, reverse: Bools) -> Ints:
    """Where `reverse`, an interval's start as counted from the other end of `total` bases."""
    return np.where(reverse, total - start - length, start)


def to_two_strand(
    records: Records, record: Ints, start: Ints, length: Ints, reverse: Bools
) -> Ints:
    """The start on the two-strand axis of forward-strand intervals."""
    return flip(records.starts[record] + start, length, 2 * records.axis_length, reverse)


def from_two_strand(records: Records, y: Ints, length: Ints) -> tuple[Ints, Ints, Bools]:
    """Intervals of the two-strand axis as record, forward-strand start and strand."""
    reverse = y >= records.axis_length
    return *records.locate(flip(y, length, 2 * records.axis_length, reverse)), reverse
