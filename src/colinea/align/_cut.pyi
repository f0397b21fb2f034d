from colinea.align.cut import Rules
from colinea.arrays import Bytes, Ints

def cut_paths(
    ref: Bytes, qry: Bytes, segments: Ints, offsets: Ints, rules: Rules
) -> tuple[Ints, Ints]: ...
