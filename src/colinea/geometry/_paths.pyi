from colinea.arrays import Bytes, Floats, Ints

def trace(
    offsets: Ints, op: Bytes, op_length: Ints, parts_per_base: Floats, min_gap: int
) -> Ints: ...
def count_in_windows(
    offsets: Ints, op: Bytes, op_length: Ints, places: Ints, edges: Ints
) -> Ints: ...
