"""Local chains: every collinear stretch, with repeat copies kept within a budget."""

import numpy as np

from colinea.arrays import Bools, Bytes, Ints, offsets_of, ranges
from colinea.chain import _local
from colinea.chain.settings import ChainSettings
from colinea.chain.table import Chains
from colinea.genome import Records
from colinea.matches.table import Matches

#: A chain is new if it matches this many bases, of either genome, that no better chain covers.
_MIN_NEW_BASES = 16
#: A chain that covers nothing new needs this score, or half the best one there, to be a copy.
_MIN_COPY_SCORE = 100
#: What the two extensions of a chain cost, in bases of its length.
_EXTENSION_BASES = 2000
#: The unit of `copy_budget`: this many bases, or this share of the query if that is more.
_COPY_BASES = 4_000_000
_COPY_SHARE = 0.1


def link_matches(matches: Matches, settings: ChainSettings) -> tuple[Chains, Bools]:
    """Chains that hold every match once, and which of them branch off a better chain."""
    x, y = matches.on_axes()
    if (y[1:] < y[:-1]).any():
        order = np.lexsort((x, y))
        matches, x, y = matches.take(order), x[order], y[order]
    pair = (matches.ref * len(matches.qry_records) + matches.qry) * 2 + matches.reverse
    rows, offsets, score, branches = _local.link(
        x, y, matches.length, pair, settings.max_gap, settings.max_shift
    )
    return Chains(matches.take(rows), offsets, score), branches.view(np.bool_)


def worth_aligning(chains: Chains, branches: Bools, settings: ChainSettings) -> tuple[Chains, int]:
    """The chains that cover something new, and the best repeat copies that the budget allows.

    Also gives the number of copies left out.
    """
    matches = chains.matches
    order = np.argsort(-chains.score, kind="stable")

    def uncovered(records: Records, record: Ints, start: Ints) -> tuple[Ints, Bytes, Bytes]:
        anchors = records.starts[record] + start, matches.length, chains.offsets
        return _local.uncovered_bases(*anchors, chains.score, order, records.axis_length)

    new_ref, _, _ = uncovered(matches.ref_records, matches.ref, matches.ref_start)
    new_qry, depth, rival = uncovered(matches.qry_records, matches.qry, matches.qry_start)
    new = np.maximum(new_ref, new_qry) >= np.minimum(_MIN_NEW_BASES, chains.score)

    # A branch that covers nothing new is its parent's homology again, shifted in a tandem repeat.
    slight = chains.score < np.minimum(_MIN_COPY_SCORE, rival / 2)
    copies = order[(~new & ~branches & ~slight)[order]]
    allowed = copies[depth[copies] < settings.max_copies]
    first, last = chains.offsets[allowed], chains.offsets[allowed + 1] - 1
    span = matches.ref_start[last] + matches.length[last] - matches.ref_start[first]
    budget = settings.copy_budget * max(_COPY_BASES, _COPY_SHARE * matches.qry_records.bases)
    allowed = allowed[np.cumsum(span + _EXTENSION_BASES) <= budget]
    new[allowed] = True

    sizes = np.diff(chains.offsets)[new]
    members = matches.take(ranges(chains.offsets[:-1][new], sizes))
    return Chains(members, offsets_of(sizes), chains.score[new]), len(copies) - len(allowed)
