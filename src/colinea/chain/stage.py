"""Matches to chains: the best chain, then the best of what is left, and so on."""

import numpy as np

from colinea.arrays import Bools, Floats, Ints
from colinea.chain import _fragments
from colinea.chain.copies import families, sort_out, spans_of_runs, within_budget
from colinea.chain.fragments import Costs, Fragments, costs_of, cut_fragments, members
from colinea.chain.runs import link_matches
from colinea.chain.settings import ChainSettings
from colinea.chain.table import Chaining
from colinea.matches.table import Matches
from colinea.ordering import run_bounds
from colinea.parallel import map_threads

#: After this many rounds, a chain that runs into a better one is cut there and not sought again.
_ROUNDS = 4


def chain_matches(matches: Matches, settings: ChainSettings, threads: int = 1) -> Chaining:
    """The chains that cover new ground, and the repeat copies that the budget allows."""
    runs, branches = link_matches(matches, settings, threads)
    spans = spans_of_runs(runs)
    ref_families, qry_families = map_threads(families, spans, threads)
    new, copy, crowded = sort_out(runs, spans, branches, settings, threads)
    runs, new = runs.take(new | copy), new[new | copy]
    fragments = cut_fragments(runs, settings)
    chain, score = _peel(fragments, new, costs_of(settings))

    chained = np.flatnonzero(chain >= 0)
    chained = chained[np.lexsort((fragments.boxes[chained, 1], chain[chained]))]
    chains = members(runs, fragments, chained, np.bincount(chain[chained]), score)

    # What a chain leaves of a run is always aligned: the best place to leave it may lie there.
    touched = np.bincount(fragments.run[chained], minlength=len(runs)) > 0
    spare = np.flatnonzero(~touched)
    paid = within_budget(runs, spare, settings)
    touched[paid] = True
    left = np.flatnonzero((chain < 0) & touched[fragments.run])
    bounds = run_bounds(left - np.arange(len(left)) + fragments.run[left])
    copies = members(
        runs, fragments, left, np.diff(bounds), runs.score[fragments.run[left[bounds[:-1]]]]
    )
    tally = matches.tally.counted(
        backbone_score=round(float(score.sum()), 2),
        local_chains=len(chains) + len(copies),
        copies_left_out=int(crowded) + len(spare) - len(paid),
    )
    return Chaining(chains, copies, ref_families, qry_families, tally)


def _peel(fragments: Fragments, new: Bools, costs: Costs) -> tuple[Ints, Floats]:
    """Each fragment's chain or -1, and the chains' scores, which fall with their numbers.

    A round links the fragments that are left, and takes every chain that meets no better one.
    Only chains that hold a run on `new` ground are kept.
    """
    last_of = np.full(len(fragments.run), -1)
    gained = np.zeros(len(fragments.run))
    left = np.argsort(fragments.boxes[:, 1], kind="stable")
    for rounds_left in reversed(range(_ROUNDS)):
        if not new[fragments.run[left]].any():
            break
        weight, share = fragments.weight[left], fragments.share[left]
        score, before = _fragments.link(fragments.boxes[left], weight, share, costs)
        last = _fragments.trace(before, np.argsort(-score, kind="stable"), not rounds_left)
        wanted = np.zeros(len(left), np.bool_)
        wanted[last[(last >= 0) & new[fragments.run[left]]]] = True
        taken = (last >= 0) & wanted[last]
        first = np.flatnonzero(taken & ((before < 0) | (last[before] != last)))
        gained[left[last[first]]] = score[last[first]] - score[first] + (weight * share)[first]
        last_of[left[taken]] = left[last[taken]]

        touched = np.zeros(len(new), np.bool_)
        touched[fragments.run[left[taken]]] = True
        left = left[~touched[fragments.run[left]]]

    lasts = np.flatnonzero(last_of == np.arange(len(last_of)))
    lasts = lasts[np.argsort(-gained[lasts], kind="stable")]
    number = np.full(len(last_of) + 1, -1)
    number[lasts] = np.arange(len(lasts))
    return number[last_of], gained[lasts]
