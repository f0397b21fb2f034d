"""Names and numbers as readers see them, in figures and in reports."""

import re
from collections import Counter
from collections.abc import Sequence

# NCBI's gi|123|gb|ACCESSION| and the assemblers' NODE_7_length_98_cov_5.1.
_DRESSED_NAME = re.compile(r"(?:gi\|\d+\|)?[a-z]{2,3}\|([^|]+)\||(NODE_\d+)_length_.*")


def short_names(names: Sequence[str]) -> list[str]:
    """Record names cut to their accession or contig number, where that keeps them distinct."""
    found = (_DRESSED_NAME.fullmatch(name) for name in names)
    short = [(m[1] or m[2]) if m else name for m, name in zip(found, names, strict=True)]
    uses = Counter(short)
    return [cut if uses[cut] == 1 else name for cut, name in zip(short, names, strict=True)]


def unit_of(bases: float) -> tuple[int, str]:
    """The size and name of the unit in which to show a stretch of this length."""
    return (10**6, "Mb") if bases >= 10**6 else (1000, "kb") if bases >= 1000 else (1, "bp")


def length_text(bases: float) -> str:
    """A length to about three figures, such as `4.64 Mb`."""
    size, unit = unit_of(bases)
    value = bases / size
    decimals = 0 if size == 1 or value >= 100 else 1 if value >= 10 else 2
    return f"{value:,.{decimals}f} {unit}"


def percent_text(share: float, decimals: int = 2) -> str:
    """A share in per cent. One that only comes close to all or nothing is not rounded to it."""
    smallest = 10.0**-decimals
    if 0 < 100 * share < smallest / 2:
        return f"<{smallest:.{decimals}f}%"
    if share in (0, 1):
        return f"{share:.0%}"
    while decimals < 6 and round(100 * share, decimals) >= 100:
        decimals += 1
    return f"{100 * share:.{decimals}f}%"


def counted(count: int, noun: str) -> str:
    """`1 record`, `1,407 records`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str]) -> str:
    """`a`, `a and b`, `a, b and c`."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
