import numpy as np
from numpy.typing import NDArray

from colinea.arrays import Bytes, Ints

_Indexes = NDArray[np.int32] | NDArray[np.int64]

REF_COLUMNS: int
QUERY_COLUMNS: int

def split(
    text: Bytes, suffixes: _Indexes, lcp: _Indexes, refs: _Indexes, before: Bytes, queries: _Indexes
) -> None:
    """Fill the last three, which come as zeros. `lcp[i]` compares suffixes `i` and `i + 1`."""

def mems(
    qry: Bytes,
    refs: _Indexes,
    before: Bytes,
    queries: _Indexes,
    min_length: int,
    y: int,
    stop: int,
    limit: int,
    keep: bool,
) -> tuple[Ints, int, int, int]:
    """The MEMs from `y` on as flat (x, y, length), or none without `keep`, and their number.

    Ends with the position that reaches `limit`, and gives the `y` and `stop` to go on from. `stop`
    is the next ambiguous position, or -1 if that is not known.
    """

def unique_mems(
    qry: Bytes, refs: _Indexes, before: Bytes, queries: _Indexes, min_length: int
) -> Ints:
    """The MEMs whose text the reference has once, as flat (x, y, length)."""
