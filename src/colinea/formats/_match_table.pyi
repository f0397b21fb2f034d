from collections.abc import Callable, Sequence

from colinea.arrays import Bytes, Ints

def format_rows(
    names: bytes,
    name_offsets: Ints,
    ref: Ints,
    ref_start: Ints,
    qry: Ints,
    qry_start: Ints,
    length: Ints,
    reverse: Bytes,
) -> memoryview:
    """Lines of TSV. `ref` and `qry` both count in `names`, each of which ends in a tab."""

def parse_rows(
    text: bytes,
    delimiter: int,
    roles: Ints,
    highest: int,
    refs: dict[bytes, int],
    queries: dict[bytes, int],
    parse_other: Callable[[bytes, int], Sequence[int] | None],
) -> Ints:
    """The six columns of lines that each end in LF. New names are added to `refs` and `queries`.

    `roles` has, for each column of the file, its place among the six or -1. A line that is not
    plain and valid goes to `parse_other` with its number in `text`, counted from 0.
    """
