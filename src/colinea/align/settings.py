"""Settings of the align stage."""

from dataclasses import dataclass

from colinea.settings import Settings, setting


@dataclass(frozen=True, kw_only=True)
class Scoring(Settings):
    """An affine scoring model. A gap of n bases costs `gap_open + n * gap_extend`."""

    match: int = setting(2, "score of a matching base", minimum=0, maximum=100)
    mismatch: int = setting(3, "cost of a substitution", minimum=1, maximum=100)
    gap_open: int = setting(6, "cost of opening a gap", minimum=0, maximum=1000)
    gap_extend: int = setting(1, "cost of each base of a gap", minimum=1, maximum=100)


@dataclass(frozen=True, kw_only=True)
class AlignSettings(Scoring):
    """The scoring model, and where an alignment ends."""
