"""A row of rearrangements.tsv."""

from typing import NamedTuple

Span = tuple[int, int]


class Event(NamedTuple):
    """A large difference. `ref` and `qry` are intervals of the genomes' axes."""

    type: str
    ref: Span
    qry: Span
    reverse: bool
    length: int
    inverted: bool = False
