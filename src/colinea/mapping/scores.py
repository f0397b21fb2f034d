"""The scores by which the map chooses between two alignments of the same bases."""

import numpy as np

from colinea.align.table import MATCH, MISMATCH, Alignments
from colinea.arrays import Floats, Ints


def gap_cost(length: Ints) -> Floats:
    """In matches."""
    return 3 + length / 2


def operation_scores(table: Alignments) -> Floats:
    """A match scores 1 and a substitution −1. The operations must tell the two apart."""
    op, length = table.op, table.op_length
    return np.select([op == MATCH, op == MISMATCH], [length, -length], -gap_cost(length))
