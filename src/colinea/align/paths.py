"""Chains to paths: their gaps closed, their ends extended, and those that meet merged."""

from dataclasses import dataclass

import numpy as np

from colinea.align._merge import merge_paths
from colinea.align._paths import build_paths
from colinea.align.anchors import Anchors
from colinea.align.scores import Models
from colinea.arrays import Bytes, Ints, offsets_of, ranges
from colinea.intervals import Intervals
from colinea.parallel import map_threads, tasks_of

#: A longer chain is cut into parts that share an anchor, so that threads can share it.
_PART_ANCHORS = 2048
#: Work per task, counted in anchors; an extension counts as `_EXTENSION_WORK`.
_TASK_WORK = 4096
_EXTENSION_WORK = 32


@dataclass(frozen=True, eq=False)
class Paths:
    """Path `i` has the gapless segments `offsets[i]:offsets[i + 1]`, flat (x, y, length)."""

    segments: Ints
    offsets: Ints
    chain: Ints
    #: Where its anchors lie on the two-strand axis.
    anchored: Intervals

    @classmethod
    def joined(cls, *parts: "Paths") -> "Paths":
        """The paths of all parts, in order."""
        return cls(
            np.concatenate([part.segments for part in parts]),
            offsets_of(np.concatenate([np.diff(part.offsets) for part in parts])),
            np.concatenate([part.chain for part in parts]),
            Intervals.joined([part.anchored for part in parts]),
        )


def paths_through(
    codes: tuple[Bytes, Bytes],
    anchors: Anchors,
    models: Models,
    max_exact_gap: int,
    reach: int,
    threads: int,
) -> Paths:
    """The paths of the chains, which are extended up to `reach` past their ends."""
    counts = np.maximum((np.diff(anchors.offsets) - 2) // _PART_ANCHORS, 0) + 1
    chain = np.repeat(np.arange(anchors.chains), counts)
    low, high = anchors.offsets[chain], anchors.offsets[chain + 1]
    first = low + ranges(np.zeros_like(counts), counts) * _PART_ANCHORS
    parts = np.column_stack([first, np.minimum(first + _PART_ANCHORS + 1, high), low, high])

    def build(task: slice) -> Paths:
        segments, rows = build_paths(*codes, anchors, parts[task], models, max_exact_gap, reach)
        starts, part, y0, y1 = rows.T
        offsets = np.append(starts, len(segments) // 3)
        return Paths(segments, offsets, chain[task][part], Intervals(y0, y1))

    tasks = tasks_of(parts[:, 1] - first + _EXTENSION_WORK, _TASK_WORK)
    return Paths.joined(*map_threads(build, tasks, threads))


def merged(paths: Paths) -> Paths:
    """Paths that pair some of the same bases made one, under the best of their chains."""
    first, anchored = paths.offsets[:-1], paths.anchored
    rows = np.column_stack(
        [first, np.diff(paths.offsets), paths.chain, anchored.start, anchored.end]
    )
    order = np.argsort(paths.segments[3 * first + 1], kind="stable")
    segments, offsets, origins = merge_paths(paths.segments, rows[order])
    return Paths(segments, offsets, origins[0::3], Intervals(origins[1::3], origins[2::3]))
