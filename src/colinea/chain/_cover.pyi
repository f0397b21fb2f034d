from colinea.arrays import Bytes, Floats, Ints

def cover(
    starts: Ints, length: Ints, offsets: Ints, score: Floats, order: Ints, axis_length: int
) -> Bytes: ...
