"""Alignments cut at their long gaps, which count neither as columns nor as aligned bases."""

import numpy as np

from colinea.align.columns import Columns, Pieces
from colinea.align.table import DELETION, INSERTION, Alignments
from colinea.arrays import Ints


def split_at_gaps(alignments: Alignments, min_gap: int) -> tuple[Alignments, Ints]:
    """What is left between the gaps of `min_gap` or more, in order, and the row of each piece.

    A shorter gap that touches a long one goes with it. A row without operations is left out if
    anything is cut, so give rows that all have them, or none.
    """
    is_gap = (alignments.op == INSERTION) | (alignments.op == DELETION)
    long = np.flatnonzero(is_gap & (alignments.op_length >= min_gap))
    if not len(long):
        return alignments, np.arange(len(alignments))
    row = alignments.op_rows(long)
    # The operations that pair bases, between two that stand for the ends of the table.
    paired = np.concatenate([[-1], np.flatnonzero(~is_gap), [len(is_gap)]])
    after = np.searchsorted(paired, long)
    cut_start = np.maximum(paired[after - 1] + 1, alignments.offsets[row])
    cut_end = np.minimum(paired[after], alignments.offsets[row + 1])
    first = np.sort(np.append(alignments.offsets[:-1], cut_end))
    last = np.sort(np.append(alignments.offsets[1:], cut_start))
    first, last = first[first < last], last[first < last]
    columns = Columns(alignments)
    pieces = Pieces(alignments.op_rows(first), columns.points[first], columns.points[last])
    return columns.table(pieces), pieces.row
