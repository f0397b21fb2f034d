"""What the stages counted on their way, carried from table to table into the summary."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Tally:
    """`counts` are sizes and scores. `budgets` has, for each budget reached, how often."""

    counts: Mapping[str, float] = field(default_factory=dict)
    budgets: Mapping[str, int] = field(default_factory=dict)

    def counted(self, **counts: float) -> "Tally":
        """A copy with more counts."""
        return Tally({**self.counts, **counts}, self.budgets)

    def reached(self, **budgets: int) -> "Tally":
        """A copy with more budgets; one that was reached 0 times is left out."""
        return Tally(self.counts, {**self.budgets, **{k: int(n) for k, n in budgets.items() if n}})
