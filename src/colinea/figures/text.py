"""Measuring text before it is drawn, so that a figure is laid out once and drawn once."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

#: Matplotlib ships this font, so text has the same size on every machine.
FONT = "DejaVu Sans"
#: Type sizes in points, for a figure printed at its own size.
SMALL, NORMAL, LARGE = 7.0, 8.0, 9.5
#: The height that a line of text needs, over its type size.
LEADING = 1.35


def printable(text: str) -> str:
    """`text` without control characters, which no font has and SVG forbids."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


@contextmanager
def any_script() -> Iterator[None]:
    """Let a letter that the font lacks be drawn as a box, without a warning for each."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        yield


@lru_cache(maxsize=4096)
def width_of(text: str, size: float) -> float:
    """The width of one line, in points."""
    font = FontProperties(family=[FONT], size=size)
    with any_script():
        return float(text_to_path.get_text_width_height_descent(printable(text), font, False)[0])


def fitted(text: str, size: float, room: float) -> str:
    """`text`, with as much of its middle left out as it takes to fit into `room` points."""
    shown, kept = text, len(text)
    while kept > 2 and (width := width_of(shown, size)) > room:
        kept = max(2, min(kept - 1, int(kept * room / width) + 1))
        shown = f"{text[: kept // 2]}…{text[kept // 2 - kept :]}"
    return shown


def wrapped(text: str, size: float, room: float) -> list[str]:
    """`text` broken into lines of at most `room` points."""
    lines: list[str] = []
    for word in text.split():
        if lines and width_of(f"{lines[-1]} {word}", size) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(fitted(word, size, room))
    return lines
