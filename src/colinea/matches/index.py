"""An index of the seeds at every `step`-th position of the reference."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from colinea.arrays import Bytes, Ints
from colinea.errors import InputError
from colinea.genome import PADDING
from colinea.matches import _index
from colinea.parallel import map_threads

_SPARE_ENTRIES = 3
_MAX_ENTRIES = 2**32 - 1


class Seeds(NamedTuple):
    """What a seed compares, and which seeds are used."""

    #: Up to 32 letters: 1 where a seed compares a base, 0 where it does not.
    pattern: str
    #: The share of seeds used. Their hash decides, so both genomes use the same ones.
    share: float = 1.0


class SeedIndex(NamedTuple):
    """Sorted entries and a table into them; `_index.pxd` has the layout."""

    seeds: Seeds
    step: int
    entries: NDArray[np.uint64]
    position_mask: int
    buckets: NDArray[np.uint64]
    shift: int


def seed_filter(codes: Bytes, seeds: Seeds, starts: Ints, ends: Ints, threads: int) -> Bytes:
    """A bit set that holds the seeds of these intervals, and by chance up to 1 in 8 others."""
    size = int(seeds.share * (ends - starts).sum())
    wanted = np.zeros(1 << min(max(size.bit_length(), 10), 25), np.uint8)
    parts = list(zip(np.array_split(starts, threads), np.array_split(ends, threads), strict=True))
    map_threads(lambda part: _index.mark_seeds(codes, seeds, *part, wanted), parts, threads)
    return wanted


def build_index(
    codes: Bytes, seeds: Seeds, step: int, threads: int, wanted: Bytes | None = None
) -> SeedIndex:
    """Index `codes`, or only its seeds that pass the `seed_filter` `wanted`."""
    position_bits = len(codes).bit_length()
    position_mask = (1 << position_bits) - 1
    slots = len(codes) // step
    if slots * seeds.share > _MAX_ENTRIES:
        raise InputError("the reference is too long for matches this short; raise min_length")
    # Pages that sampling and the filter leave unwritten cost no memory.
    entries = np.empty(slots + 1 + _SPARE_ENTRIES, np.uint64)
    parts = list(pairwise(slots * part // threads for part in range(threads + 1)))

    def list_part(part: tuple[int, int]) -> int:
        start, end = part[0] * step, min(part[1] * step, len(codes) - PADDING)
        out = entries[part[0] :]
        return _index.list_seeds(codes, seeds, start, end, step, position_mask, wanted, out)

    size = 0
    for (first, _), listed in zip(parts, map_threads(list_part, parts, threads), strict=True):
        _move_down(entries, first, size, listed)
        size += listed
    _sort(entries[:size], threads)
    entries[size : size + _SPARE_ENTRIES] = np.iinfo(np.uint64).max

    bucket_bits = min(max(size.bit_length() - 2, 8), 59 - position_bits)
    shift, buckets = 64 - bucket_bits, np.zeros((1 << bucket_bits) + 1, np.uint64)
    shares = min(threads, 256)
    map_threads(
        lambda part: _index.fill_buckets(entries[:size], shift, part[0], part[1], buckets),
        list(pairwise((part << bucket_bits) // shares for part in range(shares + 1))),
        threads,
    )
    return SeedIndex(seeds, step, entries[: size + _SPARE_ENTRIES], position_mask, buckets, shift)


def _move_down(entries: NDArray[np.uint64], first: int, target: int, count: int) -> None:
    """Close the gap below a run of entries. Order is free, so only the run's tail moves."""
    moved = min(first - target, count)
    entries[target : target + moved] = entries[first + count - moved : first + count]


def _sort(entries: NDArray[np.uint64], threads: int) -> None:
    """Sort in place, halving by rank until each thread has a part."""
    if threads < 2 or len(entries) < 100_000:
        entries.sort()
        return
    middle = len(entries) * (threads // 2) // threads
    entries.partition(middle)
    halves = [(entries[:middle], threads // 2), (entries[middle:], threads - threads // 2)]
    map_threads(lambda half: _sort(*half), halves, 2)
