from colinea.arrays import Bytes, Ints

def format_lines(
    rows: Ints,
    offsets: Ints,
    op: Bytes,
    op_length: Ints,
    names: bytes,
    name_offsets: Ints,
    ref_codes: Bytes | None,
    qry_codes: Bytes | None,
) -> bytearray: ...
def spans_agree(rows: Ints, offsets: Ints, op: Bytes, op_length: Ints) -> bool: ...
