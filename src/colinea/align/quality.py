"""How sure an alignment's place is, judged by its rivals for the same query bases."""

import numpy as np

from colinea.align.settings import Scoring
from colinea.arrays import Bools, Ints, ranges

_MAX_MAPQ = 60
_MAPQ_PER_DIFFERENCE = 6


def mapping_quality(
    start: Ints, end: Ints, score: Ints, place: Ints, scoring: Scoring
) -> tuple[Ints, Bools]:
    """Each alignment's MAPQ and whether it is primary, from its interval on the query's axis.

    A rival covers at least half of the interval. MAPQ counts the substitutions by which the
    alignment beats what its best rival scores there. An alignment is primary unless a rival has a
    higher score in all, or the same one at a lower `place`.
    """
    order = np.argsort(start, kind="stable")
    after = np.arange(1, len(order) + 1)
    overlaps = np.searchsorted(start[order], end[order]) - after
    left, right = np.repeat(order, overlaps), order[ranges(after, overlaps)]
    own, other = np.append(left, right), np.append(right, left)
    shared = np.minimum(end[own], end[other]) - np.maximum(start[own], start[other])
    rival = 2 * shared >= (end - start)[own]
    own, other, shared = own[rival], other[rival], shared[rival]

    rival_score = np.zeros(len(score))
    np.maximum.at(rival_score, own, score[other] * (shared / (end - start)[other]))
    differences = (score - rival_score) / (scoring.match + scoring.mismatch)
    mapq = np.clip(np.rint(_MAPQ_PER_DIFFERENCE * differences), 0, _MAX_MAPQ).astype(np.int64)

    rank = np.argsort(np.lexsort((place, -score)))
    primary = np.ones(len(score), np.bool_)
    primary[own[rank[other] < rank[own]]] = False
    return mapq * primary, primary
