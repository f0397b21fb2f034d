"""Chains as the aligner takes them: matches on the axes, in which the strands are one."""

from typing import NamedTuple, Self

import numpy as np

from colinea.arrays import Bytes, Ints, offsets_of
from colinea.chain.table import Chains


class Anchors(NamedTuple):
    """Chain `i` is rows `offsets[i]:offsets[i + 1]`. `y` is on the query's two-strand axis."""

    x: Ints
    y: Ints
    length: Ints
    #: 1 where the gap before an anchor may be searched for further ones.
    searched: Bytes
    offsets: Ints

    @classmethod
    def of(cls, x: Ints, y: Ints, length: Ints, offsets: Ints | None = None) -> Self:
        """Without `offsets`, each anchor is a chain."""
        offsets = np.arange(len(x) + 1) if offsets is None else offsets
        return cls(x, y, length, np.zeros(len(x), np.uint8), offsets)

    @classmethod
    def of_chains(cls, chains: Chains) -> Self:
        """The matches of these chains."""
        return cls.of(*chains.matches.on_axes(), chains.matches.length, chains.offsets)

    @classmethod
    def joined(cls, *parts: "Anchors") -> Self:
        """The chains of all parts, in order."""
        x, y, length = (
            np.concatenate(column) for column in zip(*(p[:3] for p in parts), strict=True)
        )
        searched = np.concatenate([part.searched for part in parts])
        sizes = np.concatenate([np.diff(part.offsets) for part in parts])
        return cls(x, y, length, searched, offsets_of(sizes))

    @property
    def chains(self) -> int:
        """The number of chains."""
        return len(self.offsets) - 1

    def first(self, count: int) -> "Anchors":
        """The first chains."""
        rows = self.offsets[count]
        return self.of(self.x[:rows], self.y[:rows], self.length[:rows], self.offsets[: count + 1])

    def gaps(self, min_length: int) -> tuple[Ints, Ints]:
        """The row after, and the box of, each gap that long on one side and open on both."""
        dx, dy = (np.diff(start) - self.length[:-1] for start in (self.x, self.y))
        long = (np.maximum(dx, dy) >= min_length) & (np.minimum(dx, dy) > 0)
        long[self.offsets[1:-1] - 1] = False
        rows = np.flatnonzero(long)
        x, y = self.x[rows + 1], self.y[rows + 1]
        return rows + 1, np.column_stack([x - dx[rows], y - dy[rows], x, y])
