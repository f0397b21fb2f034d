from colinea.align.scores import Scores
from colinea.arrays import Bytes, Ints

def align_pair(
    a: Bytes,
    n: int,
    b: Bytes,
    m: int,
    scores: Scores,
    baseline: bool = False,
    trace_cells: int = 0,
) -> tuple[int, Ints]: ...
