from colinea.arrays import Bytes, Floats, Ints

def link(
    x: Ints, y: Ints, length: Ints, pair: Ints, max_gap: int, max_shift: int
) -> tuple[Ints, Ints, Floats, Bytes]: ...
