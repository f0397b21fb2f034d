import io
from itertools import combinations

import numpy as np
import pytest
from Bio import Phylo
from Bio.Phylo.TreeConstruction import DistanceMatrix, DistanceTreeConstructor
from hypothesis import given, settings
from hypothesis import strategies as st

from colinea.cohort.joining import join_neighbours
from colinea.cohort.snps import SnpTable, count_differences, filled
from colinea.cohort.tree import newick

QUICK = settings(max_examples=25, derandomize=True, deadline=None)


def read_back(distance):
    names = [f"g{i}" for i in range(len(distance))]
    return names, Phylo.read(io.StringIO(newick(join_neighbours(distance), names)), "newick")


def splits(tree, names):
    sides = (frozenset(leaf.name for leaf in clade.get_terminals()) for clade in tree.find_clades())
    return {side if names[0] in side else frozenset(names) - side for side in sides} - {
        frozenset(names)
    }


def additive(count, rng):
    """The distances along a random tree, some of whose branches have no length."""
    distance, clades = np.zeros((count, count)), list(np.eye(count, dtype=bool))
    while len(clades) > 1:
        two = [clades.pop(rng.integers(len(clades))) for _ in range(2)]
        for clade in two:
            distance += rng.choice([0, 1, 3, 500]) * (clade[:, None] != clade)
        clades.append(two[0] | two[1])
    return distance


@given(st.integers(2, 12), st.integers(0, 10**6))
@QUICK
def test_a_trees_distances_come_back_and_the_root_is_in_the_middle(count, seed):
    distance = additive(count, np.random.default_rng(seed))
    names, tree = read_back(distance)
    for i, j in combinations(range(count), 2):
        assert tree.distance(names[i], names[j]) == pytest.approx(distance[i, j])
    assert max(map(tree.distance, names)) == pytest.approx(distance.max() / 2)


@given(st.integers(5, 14), st.integers(0, 10**6))
@QUICK
def test_other_distances_give_biopythons_splits(count, seed):
    upper = np.triu(np.random.default_rng(seed).uniform(1, 2, (count, count)), 1)
    distance = upper + upper.T
    names, tree = read_back(distance)
    lower = [distance[i, : i + 1].tolist() for i in range(count)]
    expected = DistanceTreeConstructor().nj(DistanceMatrix(names, lower))
    assert splits(tree, names) == splits(expected, names)


def test_a_missing_base_is_taken_from_relatives_and_no_other_changes():
    guide = join_neighbours(np.array([[0, 1, 9, 9], [1, 0, 9, 9], [9, 9, 0, 1], [9, 9, 1, 0.0]]))

    def table(*rows):
        found = SnpTable(len(rows), None)
        found.add(np.array([["ACGT-N".index(letter) for letter in row] for row in rows], np.uint8))
        return found

    gapped, whole = (
        table("NATNC", "CATNG", "A-GTT", "AGGTA"),
        table("CATTC", "CATTG", "AGGTT", "AGGTA"),
    )
    found = count_differences((filled(planes, guide) for planes in gapped), 4)
    assert found.tolist() == count_differences(whole, 4).tolist()
