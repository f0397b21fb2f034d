"""The neighbour-joining tree (Saitou and Nei, 1987), rooted at its midpoint."""

import numpy as np

from colinea.arrays import Floats
from colinea.cohort._pairwise import best_neighbours
from colinea.cohort.tree import Tree

#: For each node its neighbours, and how far off each is.
Branches = list[dict[int, float]]


def join_neighbours(distance: Floats) -> Tree:
    """The tree of a symmetric matrix. A branch that would be negative has no length."""
    leaves = len(distance)
    if leaves == 1:
        return Tree(1, [], [0.0])
    branches = _unrooted(np.array(distance, np.float64, order="C"))
    return _hung_from(_add_midpoint(branches, leaves), branches, leaves)


def _connect(branches: Branches, a: int, b: int, length: float) -> None:
    branches[a][b] = branches[b][a] = max(0.0, float(length))


def _unrooted(distance: Floats) -> Branches:
    """The nodes that are yet to be joined keep to the first rows and columns of `distance`."""
    nodes, sums = list(range(len(distance))), distance.sum(axis=1)
    branches: Branches = [{} for _ in nodes]
    for count in range(len(nodes), 2, -1):
        left, remoteness = distance[:count, :count], sums[:count] / (count - 2)
        i, j = best_neighbours(distance, remoteness)
        apart = left[i, j]
        to_i = min(max((apart + remoteness[i] - remoteness[j]) / 2, 0), apart)
        branches.append({})
        _connect(branches, nodes[i], len(branches) - 1, to_i)
        _connect(branches, nodes[j], len(branches) - 1, apart - to_i)

        onward = (left[i] + left[j] - apart) / 2
        sums[:count] += onward - left[i] - left[j]
        left[i], left[:, i], sums[i], nodes[i] = onward, onward, onward.sum(), len(branches) - 1
        left[j], sums[j], nodes[j] = left[-1], sums[count - 1], nodes[count - 1]
        left[:, j] = left[:, -1]
    _connect(branches, nodes[0], nodes[1], distance[0, 1])
    return branches


def _walk(branches: Branches, start: int) -> tuple[dict[int, int], dict[int, float]]:
    """Each node's next towards `start` and its distance from there. None comes before its next."""
    towards, far, queue = {start: start}, {start: 0.0}, [start]
    for node in queue:
        for other, length in branches[node].items():
            if other not in towards:
                towards[other], far[other] = node, far[node] + length
                queue.append(other)
    return towards, far


def _add_midpoint(branches: Branches, leaves: int) -> int:
    """A new node halfway between the two leaves that are furthest apart."""
    one_end = max(range(leaves), key=_walk(branches, 0)[1].__getitem__)
    towards, far = _walk(branches, one_end)
    node = max((leaf for leaf in range(leaves) if leaf != one_end), key=far.__getitem__)
    half = far[node] / 2
    while far[towards[node]] > half:
        node = towards[node]
    nearer, root = towards[node], len(branches)
    del branches[node][nearer], branches[nearer][node]
    branches.append({})
    _connect(branches, root, node, far[node] - half)
    _connect(branches, root, nearer, half - far[nearer])
    return root


def _hung_from(root: int, branches: Branches, leaves: int) -> Tree:
    """Of a node's two children, the one with fewer leaves comes first."""
    parents = _walk(branches, root)[0]
    number = {leaf: leaf for leaf in range(leaves)}
    sizes, joins, lengths = [1] * leaves, [], [0.0] * len(branches)
    for node in reversed(parents):
        if node >= leaves:
            children = (number[other] for other in branches[node] if other != parents[node])
            first, second = sorted(children, key=lambda child: (sizes[child], child))
            number[node] = len(sizes)
            sizes.append(sizes[first] + sizes[second])
            joins.append((first, second))
        lengths[number[node]] = branches[node].get(parents[node], 0.0)
    return Tree(leaves, joins, lengths)
