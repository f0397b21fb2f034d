from colinea.arrays import Bytes, Floats, Ints

def cover(
    start: Ints, end: Ints, score: Floats, order: Ints, axis_length: int, bin_bits: int
) -> Bytes: ...
