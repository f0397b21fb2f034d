"""Tick marks, keys and colour scales."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from colinea.arrays import Floats
from colinea.figures.colors import INK
from colinea.figures.sheet import Box, Sheet
from colinea.figures.text import NORMAL, SMALL, fitted, width_of
from colinea.figures.words import short_names, unit_of
from colinea.geometry.axis import Axis

TICK = 3.0
#: How far from its line a ruler's numbers reach, if they stand below or above it.
DEPTH = TICK + 2 + NORMAL * 1.25


@dataclass(frozen=True)
class Ticks:
    """Labelled places on a scale from 0 to 1."""

    shares: Floats
    labels: list[str]

    @property
    def width(self) -> float:
        """The width of the widest label."""
        return max((width_of(label, NORMAL) for label in self.labels), default=0.0)


def number_ticks(low: float, high: float, room: float, apart: float, finest: float = 0) -> Ticks:
    """Round numbers along `room` points, at least `apart` points and `finest` units apart."""
    least = max((high - low) * apart / room, finest)
    power = math.floor(math.log10(least))
    step = next(s for m in (1, 2, 5, 10) if (s := m * 10.0**power) >= least * (1 - 1e-9))
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    values = np.arange(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1) * step
    labels = [f"{value:,.{decimals}f}" if value else "0" for value in values]
    return Ticks((values - low) / (high - low), labels)


def base_ticks(axis: Axis, room: float) -> Ticks:
    """Ticks in the unit of `axis_title`, far enough apart to stand side by side."""
    size, _ = unit_of(axis.span)
    low, high = axis.low / size, (axis.low + axis.span) / size
    closest = min(max(room / 7, 20), 32)
    tries = (number_ticks(low, high, room, apart, 1 / size) for apart in count(closest, 8))
    return next(
        ticks
        for ticks in tries
        if len(ticks.labels) < 2 or (ticks.shares[1] - ticks.shares[0]) * room > ticks.width + 10
    )


def axis_title(axis: Axis, room: float, size: float) -> str:
    """The genome's name, its record if only one is shown, and the unit."""
    unit = f" ({unit_of(axis.span)[1]})"
    title = axis.name
    if len(axis) == 1:
        record = short_names(axis.records.names)[axis.record[0]]
        title += "" if record == axis.name else f" · {record}"
        title += ", reversed" if axis.reverse[0] else ""
    return fitted(title, size, room - width_of(unit, size) - size) + unit


def ruler(sheet: Sheet, box: Box, side: str, ticks: Ticks, *, numbered: bool = True) -> None:
    """Ticks outside the `left`, `bottom` or `top` of a box."""
    labels = ticks.labels if numbered else []
    if side == "left":
        ys = box.bottom + ticks.shares * box.height
        sheet.lines((box.left, ys, box.left - TICK, ys), INK)
        for y, label in zip(ys, labels, strict=False):
            sheet.text(box.left - TICK - 2, y, label, anchor="right")
        return
    edge, outward = (box.top, 1) if side == "top" else (box.bottom, -1)
    xs = box.left + ticks.shares * box.width
    sheet.lines((xs, edge, xs, edge + outward * TICK), INK)
    for x, label in zip(xs, labels, strict=False):
        if width_of(label, NORMAL) / 2 < min(x, sheet.width - x):
            sheet.text(x, edge + outward * (DEPTH - NORMAL * 0.6), label)


def key(sheet: Sheet, x: float, y: float, entries: Sequence[tuple[str, str]]) -> None:
    """A row of colours and what they mean, centred on `x`."""
    x -= (sum(32 + width_of(meaning, NORMAL) for _, meaning in entries) - 14) / 2
    for color, meaning in entries:
        sheet.lines((x, y, x + 14, y), color, 3)
        sheet.text(x + 18, y, meaning, anchor="left")
        x += 32 + width_of(meaning, NORMAL)


def color_scale(sheet: Sheet, box: Box, colors: Sequence[str], floor: float) -> None:
    """A bar of `colors` from `floor` to 100%, with its numbers below."""
    edges = np.linspace(box.left, box.right, len(colors) + 1)
    sheet.rectangles((edges[:-1], box.bottom, edges[1:], box.top), colors)
    ticks = number_ticks(100 * floor, 100, box.width, 3.9 * SMALL + 7)
    ruler(sheet, box, "bottom", ticks)
