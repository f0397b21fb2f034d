import numpy as np
from numpy.typing import NDArray

from colinea.arrays import Bytes, Ints

def mark_seeds(codes: Bytes, pattern: str, starts: Ints, ends: Ints, wanted: Bytes) -> None: ...
def list_seeds(
    codes: Bytes,
    pattern: str,
    start: int,
    end: int,
    step: int,
    position_mask: int,
    wanted: Bytes | None,
    out: NDArray[np.uint64],
) -> int: ...
def fill_buckets(
    entries: NDArray[np.uint64], shift: int, low: int, high: int, buckets: NDArray[np.uint32]
) -> None: ...
