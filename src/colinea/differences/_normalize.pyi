from colinea.arrays import Bytes, Ints

def normalize(
    ref: Bytes,
    qry: Bytes,
    stretches: Ints,
    pieces: Ints,
    op: Bytes,
    op_length: Ints,
    other_gaps: Ints,
    gap_count: int,
    min_whole: int,
) -> Ints: ...
def clarity(ref: Bytes, qry: Bytes, stretches: Ints, edits: Ints) -> Bytes: ...
