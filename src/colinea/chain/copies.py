"""Which runs cover new ground, and which are copies of a repeat that are worth aligning."""

from typing import NamedTuple

import numpy as np

from colinea.arrays import Bools, Bytes, Ints
from colinea.chain._cover import cover
from colinea.chain.settings import ChainSettings
from colinea.chain.table import Chains
from colinea.genome import Records
from colinea.parallel import map_threads

#: A run that covers nothing new needs this score, or half the best one there, to be a copy.
_MIN_COPY_SCORE = 100
#: What the two extensions of a run cost, in bases of its length.
_EXTENSION_BASES = 2000
#: The unit of `copy_budget`: this many bases, or this share of the query if that is more.
_COPY_BASES = 4_000_000
_COPY_SHARE = 0.1


class Cover(NamedTuple):
    """How better runs cover each run's matches on one genome."""

    #: 1 if all lie between the ends of better runs, and 1 if those match most of them.
    spanned: Bytes
    matched: Bytes
    #: At the least covered place: how many runs match it, and their best score, both up to 255.
    depth: Bytes
    rival: Bytes


def sort_out(
    runs: Chains, branches: Bools, settings: ChainSettings, threads: int = 1
) -> tuple[Bools, Bools, int]:
    """The runs that cover new ground, the copies, and how many more lie past `max_copies`."""
    matches = runs.matches
    order = np.argsort(-runs.score, kind="stable")

    def covered(side: tuple[Records, Ints, Ints]) -> Cover:
        records, record, start = side
        anchors = records.starts[record] + start, matches.length, runs.offsets
        return Cover(*cover(*anchors, runs.score, order, records.axis_length))

    sides = (
        (matches.ref_records, matches.ref, matches.ref_start),
        (matches.qry_records, matches.qry, matches.qry_start),
    )
    ref, qry = map_threads(covered, sides, threads)
    reaches_out = ref.spanned & qry.spanned == 0
    # An inversion or a move can lie in the gaps of better runs, but then on both genomes.
    fills_gaps = ref.matched | qry.matched == 0
    new = reaches_out | fills_gaps
    # A branch that covers nothing new is its parent's homology again, shifted in a tandem repeat.
    slight = branches | (runs.score < np.minimum(_MIN_COPY_SCORE, qry.rival / 2))
    copy, crowded = ~new & ~slight, qry.depth >= settings.max_copies
    return new, copy & ~crowded, np.count_nonzero(copy & crowded)


def within_budget(runs: Chains, copies: Ints, settings: ChainSettings) -> Ints:
    """The best of these runs, as many as `copy_budget` pays for."""
    matches, copies = runs.matches, copies[np.argsort(-runs.score[copies], kind="stable")]
    first, last = runs.offsets[copies], runs.offsets[copies + 1] - 1
    span = matches.ref_start[last] + matches.length[last] - matches.ref_start[first]
    budget = settings.copy_budget * max(_COPY_BASES, _COPY_SHARE * matches.qry_records.bases)
    return copies[np.cumsum(span + _EXTENSION_BASES) <= budget]
