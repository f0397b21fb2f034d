"""Distances between genomes, and their average-linkage (UPGMA) tree."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from colinea.arrays import Floats
from colinea.cohort.matrices import Cohort


@dataclass(frozen=True)
class Tree:
    """Nodes below `leaves` are genomes, and join `i` makes node `leaves + i`."""

    leaves: int
    #: Two nodes, and the distance between them.
    joins: list[tuple[int, int, float]]

    @property
    def order(self) -> list[int]:
        """The genomes from first leaf to last."""
        below = [[leaf] for leaf in range(self.leaves)]
        for left, right, _ in self.joins:
            below.append(below[left] + below[right])
        return below[-1]


def distances(cohort: Cohort) -> Floats:
    """1 − identity, from 0 to 1.

    For genomes that share little it is 1 − identity × coverage, or a common plasmid would make
    them sisters. For a pair that was not compared it is the shortest way through other genomes.
    """
    coverage = np.maximum(cohort.coverage, cohort.coverage.T)
    identity = np.nan_to_num(cohort.identity)
    known = 1 - (identity + identity.T) / 2 * np.where(cohort.related, 1, coverage)
    missing = np.isnan(known)
    shortest = np.where(missing, 1.0, known)
    for via in range(len(cohort) if missing.any() else 0):
        shortest = np.minimum(shortest, shortest[:, [via]] + shortest[[via], :])
    return np.where(missing, shortest, known)


def cluster(distance: Floats) -> Tree:
    """The tree, with its branches turned so that neighbouring leaves are as close as can be."""
    count = len(distance)
    if count <= 2:
        # Not worth SciPy's import, which would be a noticeable part of a one-pair run.
        return Tree(count, [(0, 1, float(distance[0, 1]))] if count == 2 else [])
    from scipy.cluster.hierarchy import linkage

    joins = linkage(distance[np.triu_indices(count, 1)], "average", optimal_ordering=True)
    return Tree(count, [(int(left), int(right), float(apart)) for left, right, apart, _ in joins])


def newick(tree: Tree, names: Sequence[str]) -> str:
    """The tree as one line. The path between two leaves is as long as their groups' distance."""
    nodes = [(_quoted(name), 0.0) for name in names]
    for left, right, apart in tree.joins:
        branches = (
            f"{text}:{max(apart / 2 - height, 0):.8f}"
            for text, height in (nodes[left], nodes[right])
        )
        nodes.append((f"({','.join(branches)})", apart / 2))
    return nodes[-1][0] + ";\n"


def _quoted(name: str) -> str:
    """Newick reads an unquoted underscore as a space."""
    return name if re.fullmatch(r"[A-Za-z0-9.-]+", name) else "'" + name.replace("'", "''") + "'"
