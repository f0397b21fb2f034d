"""The pipeline's default matches: long ones everywhere, then short ones where those found nothing.

1. MEMs of some length, from seeds that are not too frequent.
2. Where the query is still bare: MEMs from the frequent seeds, each at its likeliest copy.
3. Where it is still bare: spaced seeds, kept if they extend to a good ungapped segment.

The two-strand axis is cut into cells, which threads search on their own.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from colinea import chance, strands
from colinea.arrays import Bytes, Ints, offsets_of, ranges
from colinea.genome import PADDING, Genome, Records
from colinea.intervals import Intervals
from colinea.matches._adaptive import Search
from colinea.matches.index import SeedIndex, Seeds, build_index, seed_filter
from colinea.matches.sampled import choose_sampling
from colinea.matches.settings import MatchSettings
from colinea.matches.table import Matches
from colinea.parallel import map_threads
from colinea.tally import Region, Tally

_CELL_BITS = 18
#: Seeds are counted in bins of this size, as a power of 2.
_BIN_BITS = 11
#: The neighbours of a shorter repeat say which copy it is, however many it has.
_LONG_REPEAT = 12_000
#: A reference this large is rich in repeats: its first matches are longer and from rarer seeds.
_LARGE_BASES = 20_000_000
#: A stretch without a match counts as bare from this many times the long matches' length.
_BARE_FACTOR = 3
#: Round 3 uses every seed of a reference up to this size, and above it a share down to this.
_DENSE_BASES = 500_000
_MIN_SHARE = 0.3
#: Round 3 lets through about one chance segment in this many probes.
_PROBES_PER_CHANCE = 30_000


def long_match_length(ref_bases: int) -> int:
    """The default length of round 1."""
    return 20 if ref_bases < 100_000 else 32 if ref_bases < _LARGE_BASES else 64


def adaptive_matches(ref: Genome, qry: Genome, settings: MatchSettings, threads: int) -> Matches:
    """Exact matches that cover what the genomes share, sorted along the two-strand axis."""
    min_length = settings.min_length or long_match_length(ref.records.bases)
    min_bare = _BARE_FACTOR * min_length
    max_occurrences = settings.max_occurrences or (32 if ref.records.bases < _LARGE_BASES else 8)
    cells = _Cells(ref.codes, qry, max_occurrences, threads)

    seed_length, ref_step, step = choose_sampling(min_length, len(ref.codes), len(cells.qry))
    index = build_index(ref.codes, Seeds("1" * seed_length), ref_step, threads)
    seeds = np.zeros(((len(cells.qry) >> _BIN_BITS) + 1, 2), np.int32)
    frequent = cells.search(
        index,
        lambda search, cell: search.long_matches(
            cells.end(cell), step, min_length, seeds, _BIN_BITS
        ),
    )
    if frequent:
        _search_repeats(cells, index, min_length, min_bare)
    del index
    long_count = cells.count()
    crowded = _search_short(cells, chance.match_probability(ref, qry), min_bare)

    x, y, length = cells.matches()
    tally = Tally().counted(long_matches=long_count, seeds_passed_over=frequent + crowded)
    regions = _guessed_regions(qry.records, seeds)
    tally = tally.reached(regions, seed_occurrences=len(regions))
    return replace(Matches.from_axes(ref.records, qry.records, x, y, length), tally=tally)


def _guessed_regions(records: Records, seeds: NDArray[np.int32]) -> list[Region]:
    """The long stretches in which most seeds were too frequent, so that round 2 had to guess."""
    y = np.flatnonzero(seeds[:, 1] > seeds[:, 0]) << _BIN_BITS
    size = records.axis_length
    start = strands.flip(y, np.full_like(y, 1 << _BIN_BITS), 2 * size, y >= size)
    guessed = (
        Intervals(start, start + (1 << _BIN_BITS)).union().complement(records).complement(records)
    )
    columns = guessed[guessed.length >= _LONG_REPEAT].in_records(records)
    return [(records.names[r], start, end) for r, start, end in np.column_stack(columns).tolist()]


class _Cells:
    """The matches found so far, as rows of x, y and length for each cell of the query."""

    def __init__(self, ref: Bytes, qry: Genome, max_occurrences: int, threads: int) -> None:
        self.ref, self.qry, self.records = ref, strands.both_strands(qry, threads), qry.records
        self.max_occurrences, self.threads = max_occurrences, threads
        self.found = [np.empty((0, 3), np.int64)] * ((len(self.qry) >> _CELL_BITS) + 1)

    def end(self, cell: int) -> int:
        return min((cell + 1) << _CELL_BITS, len(self.qry) - PADDING)

    def count(self) -> int:
        return sum(map(len, self.found))

    def matches(self) -> tuple[Ints, Ints, Ints]:
        x, y, length = map_threads(
            lambda column: np.concatenate([rows[:, column] for rows in self.found]),
            range(3),
            self.threads,
        )
        return x, y, length

    def search(self, index: SeedIndex, run: Callable[[Search, int], None]) -> int:
        """Add what `run` finds in each cell, and give the number of seeds that it skipped."""

        def search_cell(cell: int) -> int:
            low = cell << _CELL_BITS
            search = Search(
                index, self.ref, self.qry, low, low + (1 << _CELL_BITS), self.max_occurrences
            )
            run(search, cell)
            if len(new := search.found()):
                rows = np.concatenate([self.found[cell], new.reshape(-1, 3)])
                _, first = np.unique((rows[:, 1] - low) << 40 | rows[:, 0], return_index=True)
                self.found[cell] = rows[first]
            return search.skipped

        return sum(map_threads(search_cell, range(len(self.found)), self.threads))

    def bare(self, min_bare: int) -> tuple[Ints, Ints, list[slice]]:
        """Stretches that no match covers on either strand, cut at cells, and each cell's rows."""
        _, y, length = self.matches()
        starts, ends = _bare_forward(self.records, y, length, min_bare)
        total = len(self.qry)
        starts, ends = np.append(starts, total - ends[::-1]), np.append(ends, total - starts[::-1])
        first = starts >> _CELL_BITS
        spanned = ((ends - 1) >> _CELL_BITS) - first + 1
        cell = ranges(first, spanned)
        starts = np.maximum(np.repeat(starts, spanned), cell << _CELL_BITS)
        ends = np.minimum(np.repeat(ends, spanned), (cell + 1) << _CELL_BITS)
        offsets = offsets_of(np.bincount(cell, minlength=len(self.found))).tolist()
        return starts, ends, list(map(slice, offsets, offsets[1:]))


def _bare_forward(records: Records, y: Ints, length: Ints, min_bare: int) -> tuple[Ints, Ints]:
    """Uncovered intervals of the query's axis that are long or hold a whole record."""
    size = records.axis_length
    forward = strands.flip(y, length, 2 * size, y >= size)
    covered = Intervals(forward, forward + length).union()
    starts, ends = np.append(PADDING, covered.end), np.append(covered.start, size - PADDING)
    kept = ends - starts >= min_bare
    holder = np.searchsorted(starts, records.starts, "right") - 1
    kept[holder[ends[holder] >= records.starts + records.lengths]] = True
    kept &= ends > starts
    return starts[kept], ends[kept]


def _search_repeats(cells: _Cells, index: SeedIndex, min_length: int, min_bare: int) -> None:
    """Round 2. A bare stretch is expected to continue the diagonal of the match before it."""
    starts, ends, rows = cells.bare(min_bare)
    x, y, length = cells.matches()
    by_end = np.argsort(y + length, kind="stable")
    before = np.searchsorted((y + length)[by_end], starts, "right")
    diagonals = np.append(0, (x - y)[by_end])[before]
    # With no match before it on its strand, it is expected at the same place in both genomes.
    strand_start = np.where(starts >= cells.records.axis_length, cells.records.axis_length, 0)
    diagonals = np.where(np.append(-1, y[by_end])[before] < strand_start, -strand_start, diagonals)
    cells.search(
        index,
        lambda search, cell: search.repeat_matches(
            starts[rows[cell]], ends[rows[cell]], diagonals[rows[cell]], min_length
        ),
    )


def _search_short(cells: _Cells, probability: float, min_bare: int) -> int:
    """Round 3. Seeds and thresholds follow from what would match by chance."""
    starts, ends, rows = cells.bare(min_bare)
    if not len(starts):
        return 0
    ref_size = len(cells.ref)
    weight = min(max(math.ceil(math.log(ref_size, 1 / probability)), 8), 20)
    # Genes change most at every third base, which this pattern skips.
    pattern = ("110" * 10)[: weight + (weight - 1) // 2]
    seeds = Seeds(pattern, min(max(_DENSE_BASES / ref_size, _MIN_SHARE), 1))
    wanted = None
    if (ends - starts).sum() < ref_size / 2:
        wanted = seed_filter(cells.qry, seeds, starts, ends, cells.threads)
    index = build_index(cells.ref, seeds, 1, cells.threads, wanted)

    others = 64 - weight
    spread = math.sqrt(others * probability * (1 - probability))
    min_in_window = round(weight + others * probability + 3.2 * spread)
    scale = chance.score_scale(probability, 1, 1)
    min_score = round(math.log(ref_size * _PROBES_PER_CHANCE) / scale)
    return cells.search(
        index,
        lambda search, cell: search.short_matches(
            starts[rows[cell]], ends[rows[cell]], min_in_window, min_score
        ),
    )
