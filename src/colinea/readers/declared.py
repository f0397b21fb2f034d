"""What an annotated file says of its records, to be held against their bases."""

from dataclasses import dataclass, field

from colinea.errors import InputError


@dataclass
class Declared:
    """What a file says of its records, apart from their bases."""

    label: str
    circular: set[str] = field(default_factory=set)
    lengths: dict[str, int] = field(default_factory=dict)
    #: Its lines without the sequence, if a caller wants to read its genes.
    features: list[str] | None = None

    def keep(self, line: str) -> None:
        """Note a line that is not sequence."""
        if self.features is not None:
            self.features.append(line)

    def cut_short(self, name: str, found: int, declared: int) -> InputError:
        """The error for a record with fewer bases than it should have."""
        return InputError(
            f"{self.label}: record {name} has {found:,} of its {declared:,} bases, so the file is "
            "cut off or damaged; copy it again"
        )
