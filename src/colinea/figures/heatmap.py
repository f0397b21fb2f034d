"""Identity and coverage as heat maps, in the order of the tree that stands beside them."""

import math
from collections.abc import Sequence

import numpy as np

from colinea.arrays import Bools, Floats
from colinea.cohort.matrices import LEAST_COVERAGE, Cohort
from colinea.cohort.tree import Tree
from colinea.figures import rulers
from colinea.figures.colors import INK, MUTED, PALE, SHADES, identity_floor, shade_levels
from colinea.figures.sheet import MARGIN, Box, Sheet
from colinea.figures.text import LARGE, LEADING, NORMAL, SMALL, fitted, width_of
from colinea.figures.words import percent_text

#: In points. Cells shrink to the height of a name, and only in a map of the largest size below it.
_SMALLEST_MAP, _USUAL_MAP, _LARGEST_MAP = 150.0, 260.0, 1000.0
_TREE_WIDTH, _LONGEST_NAME = 50.0, 120.0
#: A cell of this size has room for its number.
_NUMBERED_CELL = 26.0


def heat_map(cohort: Cohort, tree: Tree) -> Sheet:
    """The tree, the names, identity and coverage, from left to right."""
    count, order = len(cohort), tree.order
    side = float(np.clip(count * 32, _SMALLEST_MAP, _USUAL_MAP))
    side = min(max(side, count * SMALL * LEADING), _LARGEST_MAP)
    every = math.ceil(SMALL * LEADING / (side / count) - 1e-9)
    size = NORMAL if side / count > 2 * NORMAL else SMALL
    names = [fitted(cohort.names[genome], size, _LONGEST_NAME) for genome in order]
    name_width = max(width_of(name, size) for name in names)
    left = Box(MARGIN + _TREE_WIDTH + name_width + 8, name_width + 12, side, side)
    right = Box(left.right + 20, left.bottom, side, side)
    sheet = Sheet(right.right + MARGIN + 10, left.top + 46, _notes(cohort, every))

    middles = (np.arange(count) + 0.5) * side / count
    for name, middle in list(zip(names, middles, strict=True))[::every]:
        sheet.text(left.left - 4, left.top - middle, name, size, "right")
        for box in (left, right):
            sheet.text(box.left + middle, box.bottom - 4, name, size, "right", upright=True)
    _draw_tree(sheet, Box(MARGIN, left.bottom, _TREE_WIDTH, side), tree)

    cells = np.ix_(order, order)
    identity, coverage, related = (
        cohort.identity[cells],
        cohort.coverage[cells],
        cohort.related[cells],
    )
    floor = identity_floor(identity[related])
    _draw_map(sheet, left, "Identity (%)", identity, floor, related)
    _draw_map(sheet, right, "Row aligned to column (%)", coverage, 0, np.isfinite(coverage))
    for box in (left, right):
        rows, columns = np.nonzero(np.isnan(coverage))
        x, y, arm = box.left + middles[columns], box.top - middles[rows], min(side / count / 4, 3)
        sheet.lines((x - arm, y, x + arm, y), MUTED, 0.4)
    return sheet


def _notes(cohort: Cohort, every: int) -> list[str]:
    notes = ["The tree is by average linkage, and drawn on a square-root scale."]
    if (np.isfinite(cohort.coverage) & ~cohort.related).any():
        notes.append(f"Identity is grey where under {LEAST_COVERAGE:.0%} of each genome aligns.")
    if np.isnan(cohort.coverage).any():
        notes.append("A dash marks a pair that was not compared; the tree estimates its distance.")
    if every > 1:
        notes.append(f"One genome in {every} is named.")
    return notes


def _draw_map(
    sheet: Sheet, box: Box, title: str, values: Floats, floor: float, shaded: Bools
) -> None:
    cell = box.width / len(values)
    rows, columns = np.indices(values.shape).reshape(2, -1)
    x, y = box.left + columns * cell, box.top - rows * cell
    levels = np.where(shaded, shade_levels(np.nan_to_num(values), floor), -1).ravel()
    colors: Sequence[str] = [SHADES[level] if level >= 0 else PALE for level in levels]
    sheet.rectangles((x, y - cell, x + cell, y), colors)
    sheet.text(box.left, box.top + 34, title, LARGE, "left")
    scale = Box(box.left + 8, box.top + 20, min(box.width - 16, 200), 6)
    rulers.color_scale(sheet, scale, SHADES, floor)
    if cell < _NUMBERED_CELL:
        return
    for left, top, value, level in zip(x, y, values.ravel(), levels, strict=True):
        if np.isfinite(value):
            text = percent_text(value, 2 if floor >= 0.98 else 1).removesuffix("%")
            color = "white" if level >= 0.45 * len(SHADES) else INK
            size = SMALL * min(1, (cell - 2) / width_of(text, SMALL))
            sheet.text(left + cell / 2, top - cell / 2, text, size, color=color)


def _draw_tree(sheet: Sheet, box: Box, tree: Tree) -> None:
    """On a linear scale, one distant genome would flatten all other branches."""
    deepest = max((apart for _, _, apart in tree.joins), default=0) or 1
    rank = np.argsort(tree.order)
    nodes = [(box.right, box.top - (place + 0.5) * box.height / tree.leaves) for place in rank]
    lines = []
    for left, right, apart in tree.joins:
        (x0, y0), (x1, y1) = nodes[left], nodes[right]
        x = box.right - box.width * math.sqrt(max(apart, 0) / deepest)
        lines += [(x0, y0, x, y0), (x, y0, x, y1), (x, y1, x1, y1)]
        nodes.append((x, (y0 + y1) / 2))
    sheet.lines(list(np.reshape(lines, (-1, 4)).T), INK, 0.7, solid_capstyle="projecting")
