"""Which local chains to align: all that cover new ground, and repeat copies within a budget."""

from typing import NamedTuple

import numpy as np

from colinea.arrays import Bools, Bytes, Ints, offsets_of, ranges
from colinea.chain._cover import cover
from colinea.chain.settings import ChainSettings
from colinea.chain.table import Chains
from colinea.genome import Records
from colinea.parallel import map_threads

#: A chain that covers nothing new needs this score, or half the best one there, to be a copy.
_MIN_COPY_SCORE = 100
#: What the two extensions of a chain cost, in bases of its length.
_EXTENSION_BASES = 2000
#: The unit of `copy_budget`: this many bases, or this share of the query if that is more.
_COPY_BASES = 4_000_000
_COPY_SHARE = 0.1


class Cover(NamedTuple):
    """How better chains cover each chain's matches on one genome."""

    #: 1 if all lie between the ends of better chains, and 1 if those match most of them.
    spanned: Bytes
    matched: Bytes
    #: At the least covered place: how many chains match it, and their best score, both up to 255.
    depth: Bytes
    rival: Bytes


def worth_aligning(
    chains: Chains, branches: Bools, settings: ChainSettings, threads: int = 1
) -> tuple[Chains, int]:
    """The chains to align, and the number of repeat copies that the budget left out."""
    matches = chains.matches
    order = np.argsort(-chains.score, kind="stable")

    def covered(side: tuple[Records, Ints, Ints]) -> Cover:
        records, record, start = side
        anchors = records.starts[record] + start, matches.length, chains.offsets
        return Cover(*cover(*anchors, chains.score, order, records.axis_length))

    sides = (
        (matches.ref_records, matches.ref, matches.ref_start),
        (matches.qry_records, matches.qry, matches.qry_start),
    )
    ref, qry = map_threads(covered, sides, threads)
    # An inversion or a move can lie in the gaps of better chains, but then on both genomes.
    kept = (ref.spanned & qry.spanned == 0) | (ref.matched | qry.matched == 0)

    # A branch that covers nothing new is its parent's homology again, shifted in a tandem repeat.
    slight = chains.score < np.minimum(_MIN_COPY_SCORE, qry.rival / 2)
    copies = order[~(kept | branches | slight)[order]]
    allowed = copies[qry.depth[copies] < settings.max_copies]
    first, last = chains.offsets[allowed], chains.offsets[allowed + 1] - 1
    span = matches.ref_start[last] + matches.length[last] - matches.ref_start[first]
    budget = settings.copy_budget * max(_COPY_BASES, _COPY_SHARE * matches.qry_records.bases)
    allowed = allowed[np.cumsum(span + _EXTENSION_BASES) <= budget]
    kept[allowed] = True

    sizes = np.diff(chains.offsets)[kept]
    members = matches.take(ranges(chains.offsets[:-1][kept], sizes))
    return Chains(members, offsets_of(sizes), chains.score[kept]), len(copies) - len(allowed)
