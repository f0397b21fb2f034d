"""Settings of the refine stage."""

from dataclasses import dataclass

from colinea.settings import Settings, setting


@dataclass(frozen=True, kw_only=True)
class RefineSettings(Settings):
    """Which bases may be paired more than once, and how overlaps are settled."""

    mapping: str = setting(
        "one-to-one",
        "one-to-one pairs no base twice, many-to-one no query base; all keeps repeat copies",
        choices=("one-to-one", "many-to-one", "all"),
    )
    choice: str = setting(
        "optimal",
        "optimal keeps the most matching bases; greedy lets each better alignment go first",
        choices=("optimal", "greedy"),
    )
    contiguity: float = setting(
        0.1,
        "the share of a piece that must be gained to take it from the better alignment",
        minimum=0,
        maximum=1,
    )
    nested_ratio: float = setting(
        4.0,
        "an alignment inside one with this many times its matches is a repeat copy; 0 keeps all",
        minimum=0,
    )
    min_block: int = setting(
        30, "a remnant of an alignment with fewer matching bases is dropped", minimum=0
    )
    max_pieces: int = setting(
        100_000, "a group of overlaps that needs more pieces is settled greedily", minimum=1
    )
