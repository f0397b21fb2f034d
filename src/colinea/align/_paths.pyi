from colinea.align.anchors import Anchors
from colinea.align.scores import Models
from colinea.arrays import Bytes, Ints

def build_paths(
    ref: Bytes,
    qry: Bytes,
    anchors: Anchors,
    parts: Ints,
    models: Models,
    max_exact_gap: int,
    reach: int,
) -> tuple[Ints, Ints]: ...
