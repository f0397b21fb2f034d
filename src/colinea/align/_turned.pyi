from colinea.align.reseed import Rules
from colinea.arrays import Bytes, Ints

def open_inversions(
    ref: Bytes, qry: Bytes, segments: Ints, offsets: Ints, rules: Rules
) -> tuple[Ints, Ints, Ints]: ...
