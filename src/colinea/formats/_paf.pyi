from colinea.arrays import Bytes, Ints

def format_parts(
    parts: Ints,
    rows: Ints,
    offsets: Ints,
    op: Bytes,
    op_length: Ints,
    names: bytes,
    name_offsets: Ints,
    ref_codes: Bytes | None,
    qry_codes: Bytes | None,
) -> memoryview: ...
def cut_rows(
    rows: Ints, offsets: Ints, op: Bytes, op_length: Ints, part_ops: int
) -> Ints | None: ...
