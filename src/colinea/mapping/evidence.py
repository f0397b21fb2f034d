"""What speaks for an alignment that is out of place: bases that have no other home."""

from typing import NamedTuple

import numpy as np

from colinea.align.candidates import Candidates
from colinea.align.columns import Columns
from colinea.align.table import DELETION, INSERTION, MISMATCH
from colinea.arrays import Floats, Ints, run_sums
from colinea.chain.fragments import REPEAT_SHARE
from colinea.intervals import Intervals
from colinea.ordering import run_bounds

#: Another alignment of the same bases is a *rival* if it diverges at most twice as much, and this.
_RIVAL_MARGIN = 0.02
#: Rivals are gathered at these levels of divergence.
_LEVELS = 0.03, 0.05, 0.08, 0.13, 0.21, 0.34, 1.0
#: What has moved diverges as the rest does. At twice that and this much, it is another copy.
_ORTHOLOG_MARGIN = 0.05
#: Alignments of a chain that are at most this far apart stand or fall together.
_CLUSTER_GAP = 2000


class Evidence(NamedTuple):
    """A row for each candidate. A *cluster* is the candidate and its near neighbours in its chain."""

    #: The share of its bases that have no rival in either genome.
    single: Floats
    #: The cluster's bases that have no rival and diverge as orthologs do, and all its bases.
    cluster_single: Floats
    cluster_bases: Ints
    #: The divergence of the median base that a chain claims.
    typical_divergence: float


def weigh(candidates: Candidates, columns: Columns) -> Evidence:
    """The evidence for each candidate."""
    table = candidates.alignments
    bases = columns.matches(columns.whole)
    is_gap = (table.op == INSERTION) | (table.op == DELETION)
    differences = run_sums(table.op_length * (table.op == MISMATCH) + is_gap, table.offsets)
    divergence = differences / (bases + differences)
    sides = table.on_axes()
    single = 1 - np.maximum(*(_rivalled(spans, divergence) / spans.length for spans in sides))
    order = np.argsort(divergence, kind="stable")
    claimed = np.cumsum((candidates.claim.length * (single + REPEAT_SHARE))[order])
    typical = float(divergence[order[np.searchsorted(claimed, claimed[-1] / 2)]])
    orthologous = divergence <= 2 * typical + _ORTHOLOG_MARGIN
    cluster = _clusters(candidates, *sides)
    return Evidence(
        single,
        np.bincount(cluster, bases * single * orthologous)[cluster],
        np.bincount(cluster, bases).astype(np.int64)[cluster],
        typical,
    )


def _rivalled(spans: Intervals, divergence: Floats) -> Ints:
    """How many bases of each span a rival holds too."""
    level = np.searchsorted(_LEVELS, np.minimum(2 * divergence + _RIVAL_MARGIN, 1))
    rivalled = np.zeros(len(spans), np.int64)
    for number in np.flatnonzero(np.bincount(level)):
        twice = spans[divergence <= _LEVELS[number]].covered(2).union()
        rivalled[level == number] = twice.bases_in(spans[level == number])
    return rivalled


def _clusters(candidates: Candidates, ref: Intervals, qry: Intervals) -> Ints:
    order = np.lexsort((ref.start, candidates.chain))
    ref, qry = ref[order], qry[order]
    ref_gap = ref.start[1:] - ref.end[:-1]
    qry_gap = np.maximum(qry.start[1:] - qry.end[:-1], qry.start[:-1] - qry.end[1:])
    begins = np.append(False, np.maximum(ref_gap, qry_gap) > _CLUSTER_GAP)
    begins[run_bounds(candidates.chain[order])[:-1]] = True
    cluster = np.empty(len(order), np.int64)
    cluster[order] = np.cumsum(begins)
    return cluster
