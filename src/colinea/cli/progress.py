"""Progress on a terminal's stderr, and notice of the budgets that a run reached."""

import sys
import time
from typing import Self

from colinea.align.table import Alignments
from colinea.cli.stopping import stop_if_asked
from colinea.tally import budget_notice

_CLEAR_LINE = "\r\x1b[K"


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
    """Say which budgets the result may have suffered from."""
    if groups := alignments.tally.budgets.get("refinement_pieces"):
        notice = f"groups of overlaps too tangled to refine: {groups:,} (--max-pieces)"
        print(f"colinea: budget reached: {notice}", file=sys.stderr)
    if regions := alignments.tally.regions:
        print(f"colinea: budget reached. {budget_notice(regions)}", file=sys.stderr)
