"""Progress on a terminal's stderr, and notice of the budgets that a run reached."""

import sys
import time
from typing import Self

from colinea.align.table import Alignments
from colinea.cli.stopping import stop_if_asked

_CLEAR_LINE = "\r\x1b[K"
_NOTABLE_BASES = 1000
_BUDGETS = {
    "seed_occurrences": "seeds in repeats not followed to every copy: {:,} (--max-occurrences)",
    "repeat_copies": "repeat copies not aligned: {:,} (--max-copies, --copy-budget)",
    "extension_length": "extensions cut short, there being so many chains: {:,}",
    "refinement_pieces": "groups of overlaps too tangled to refine: {:,} (--max-pieces)",
}


class Progress:
    """One line that says what is running, and is wiped at the end. Silent unless on a terminal."""

    def __init__(self) -> None:
        self._shown = sys.stderr.isatty()
        self._start = time.monotonic()

    def __enter__(self) -> Self:
        return self

    def __call__(self, text: str) -> None:
        stop_if_asked()
        self._write(f"colinea: {time.monotonic() - self._start:.1f} s, {text}")

    def __exit__(self, *_: object) -> None:
        self._write("")

    def _write(self, text: str) -> None:
        if self._shown:
            print(_CLEAR_LINE + text, end="", file=sys.stderr, flush=True)


def tell_budgets(alignments: Alignments) -> None:
    """Say which budgets were reached, for the commands that write no summary.

    Nearly every real genome has a few seeds or copies past a budget, which is not worth a line.
    """
    for name, count in alignments.tally.budgets.items():
        if name == "refinement_pieces" or count * _NOTABLE_BASES >= alignments.qry_records.bases:
            print(f"colinea: budget reached: {_BUDGETS[name].format(count)}", file=sys.stderr)
