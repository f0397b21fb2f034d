"""Settings of the align stage."""

from dataclasses import dataclass

from colinea.settings import Settings, setting


@dataclass(frozen=True, kw_only=True)
class Scoring(Settings):
    """An affine scoring model. A gap of n bases costs `gap_open + n * gap_extend`."""

    match: int = setting(2, "score of a matching base", minimum=0, maximum=100)
    mismatch: int = setting(3, "cost of a substitution", minimum=1, maximum=100)
    gap_open: int = setting(4, "cost of opening a gap", minimum=0, maximum=1000)
    gap_extend: int = setting(2, "cost of each base of a gap", minimum=1, maximum=100)


@dataclass(frozen=True, kw_only=True)
class AlignSettings(Scoring):
    """The scoring model, and where an alignment ends."""

    match: int = setting(2, "score of a matching base", minimum=1, maximum=100)
    adapt_scores: bool = setting(
        True, "scale these four scores, and x_drop, to suit the divergence around each gap"
    )
    max_exact_gap: int = setting(
        30,
        "a gap between matches up to this length is aligned optimally, a longer one in a band",
        minimum=1,
        maximum=1_000_000,
    )
    x_drop: int = setting(
        40,
        "an extension ends when its score falls this far, and no gap costs more",
        minimum=1,
        maximum=10_000,
    )
    max_indel: int = setting(100_000, "a longer insertion or deletion ends an alignment", minimum=0)
    min_identity: float = setting(
        0.55,
        "an alignment is broken where identity stays below this",
        minimum=0.5,
        maximum=0.999,
    )
    min_score: int = setting(
        0, "lowest score of an alignment; 0 takes what chance would not reach", minimum=0
    )
