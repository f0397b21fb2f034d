from colinea.align.settings import Scoring
from colinea.arrays import Bytes, Ints

def align_pair(
    a: Bytes,
    n: int,
    b: Bytes,
    m: int,
    scoring: Scoring,
    baseline: bool = False,
    trace_cells: int = 0,
) -> tuple[int, Ints]: ...
