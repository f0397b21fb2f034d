"""The syntenic blocks of a set of alignments."""

from colinea.align.table import Alignments
from colinea.differences.blocks import Blocks, joined, outermost_rows, separate_blocks


def syntenic_blocks(alignments: Alignments) -> Blocks:
    """The blocks of the alignments that lie within no other."""
    return joined(separate_blocks(alignments, outermost_rows(alignments)))
