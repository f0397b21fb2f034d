from colinea.align.anchors import Anchors
from colinea.align.paths import Rules
from colinea.arrays import Bytes, Ints

def build_paths(
    ref: Bytes, qry: Bytes, anchors: Anchors, parts: Ints, rules: Rules
) -> tuple[Ints, Ints, Ints]: ...
