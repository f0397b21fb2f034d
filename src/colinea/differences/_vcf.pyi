from colinea.arrays import Bytes, Ints

def format_records(
    chromosomes: list[bytes],
    qry_names: list[bytes],
    ids: list[bytes],
    infos: list[bytes],
    places: Ints,
    ref_codes: Bytes,
    ref_offsets: Ints,
    alt_codes: Bytes,
    alt_offsets: Ints,
    longest_texts: int,
) -> bytes: ...
