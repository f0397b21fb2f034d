"""What the refine stage gives."""

from dataclasses import dataclass

from colinea.align.table import Alignments


@dataclass(frozen=True, eq=False)
class Refined:
    """The two are the same table if `alignments` pairs no base twice."""

    #: The alignments under the `mapping` setting.
    alignments: Alignments
    #: The map that variants and rearrangements are read from.
    one_to_one: Alignments


def is_one_to_one(alignments: Alignments) -> bool:
    """Whether no two alignments share a base of either genome."""
    return not any(len(spans.covered(2)) for spans in alignments.on_axes())
