from colinea.arrays import Bytes, Ints

def spell(
    ref: Bytes,
    qry: Bytes,
    x: Ints,
    y: Ints,
    op: Bytes,
    length: Ints,
    counts: Ints,
    out_op: Bytes | None = None,
    out_length: Ints | None = None,
) -> None: ...
def unmatched_ends(
    ref: Bytes, qry: Bytes, corners: Ints, offsets: Ints, op: Bytes, length: Ints, direction: int
) -> Ints: ...
