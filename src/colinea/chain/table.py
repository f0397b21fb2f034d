"""Chains of matches as columns."""

from dataclasses import dataclass, field

from colinea.arrays import Floats, Ints
from colinea.matches.table import Matches
from colinea.tally import Tally


@dataclass(frozen=True, eq=False)
class Chains:
    """Chain `i` is rows `offsets[i]:offsets[i + 1]` of `matches`, in reference order.

    A chain is never empty, and keeps to one record pair and strand.
    """

    matches: Matches
    offsets: Ints
    score: Floats

    def __len__(self) -> int:
        return len(self.score)


@dataclass(frozen=True, eq=False)
class Chaining:
    """What the chain stage gives."""

    #: The optimal global chain of each record pair and strand.
    backbone: Chains
    #: The chains to align: collinear stretches, inversions, moves and copies.
    local: Chains
    tally: Tally = field(default_factory=Tally)
