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
    #: 1 where the gap before an anchor may hold an inversion.
    turned: Bytes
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
        x, y, length, turned = (np.concatenate([part[i] for part in parts]) for i in range(4))
        sizes = np.concatenate([np.diff(part.offsets) for part in parts])
        return cls(x, y, length, turned, offsets_of(sizes))

    @property
    def chains(self) -> int:
        """The number of chains."""
        return len(self.offsets) - 1

    def first(self, count: int) -> "Anchors":
        """The first chains."""
        rows = self.offsets[count]
        return self.of(self.x[:rows], self.y[:rows], self.length[:rows], self.offsets[: count + 1])

    def gaps(self, min_side: int) -> tuple[Ints, Ints]:
        """The gaps with that many bases on both sides: the row after each, and its box."""
        x0, y0 = (self.x + self.length)[:-1], (self.y + self.length)[:-1]
        roomy = np.minimum(self.x[1:] - x0, self.y[1:] - y0) >= min_side
        roomy[self.offsets[1:-1] - 1] = False
        rows = np.flatnonzero(roomy)
        return rows + 1, np.column_stack([x0[rows], y0[rows], self.x[rows + 1], self.y[rows + 1]])
