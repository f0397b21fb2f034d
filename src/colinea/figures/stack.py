"""The stacked synteny plot: every genome as a bar, joined by ribbons to its neighbours."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from colinea.cohort.backbone import Backbone
from colinea.cohort.links import bridged, genome_axis, read_links
from colinea.cohort.matrices import LEAST_COVERAGE, Cohort
from colinea.figures import rulers
from colinea.figures.colors import MUTED
from colinea.figures.dotplot import STRAND_KEY
from colinea.figures.settings import PlotSettings
from colinea.figures.sheet import MARGIN, Box, Sheet
from colinea.figures.synteny import draw_bar, draw_ribbons
from colinea.figures.text import NORMAL, SMALL, fitted, width_of
from colinea.figures.words import length_text, unit_of
from colinea.geometry.along import layout_along
from colinea.geometry.axis import Axis, arranged, place
from colinea.geometry.segments import Segments

_WIDTH, _BAR, _LONGEST_NAME = 500.0, 7.0, 120.0
_BACKBONE = "#f0c942"
#: More would not fit a page, and each costs the reading of its alignments.
MOST_GENOMES = 30


def stacked_plot(
    cohort: Cohort, order: Sequence[int], backbone: Backbone | None, settings: PlotSettings
) -> Sheet:
    """The genomes that are in a pair, from top to bottom in the order given."""
    described = cohort.descriptions()
    order = _sampled([genome for genome in order if genome in described], cohort)
    axes = [genome_axis(cohort, genome) for genome in order]
    longest = max(axes, key=lambda axis: axis.span)
    sizes = max(longest.span // 4000, 1), settings.min_drawn
    read = lru_cache(2)(lambda ref, qry: read_links(cohort, ref, qry, *sizes))
    links = [_links(cohort, *pair, read) for pair in pairwise(order)]
    if settings.arrange:
        axes = _arranged(axes, links)

    names = [fitted(axis.name, NORMAL, _LONGEST_NAME) for axis in axes]
    left = MARGIN + max(width_of(name, NORMAL) for name in names) + 5
    gap = float(np.clip(320 / len(axes), 18, 80))
    plot = Box(left, 56, _WIDTH - MARGIN - 10 - left, len(axes) * (_BAR + gap) - gap)
    sheet = Sheet(_WIDTH, plot.top + MARGIN + 2, _notes(cohort, order, axes, links, settings))
    scale = plot.width / longest.span
    for row, (axis, name) in enumerate(zip(axes, names, strict=True)):
        bar = Box(left, plot.top - _BAR - row * (_BAR + gap), axis.span * scale, _BAR)
        draw_bar(sheet, bar, axis)
        sheet.text(left - 5, bar.bottom + _BAR / 2, name, anchor="right")
        if backbone is not None and backbone.sections:
            _mark(sheet, bar, axis, backbone.sections[order[row]])
        if row < len(links):
            below = Box(left, bar.bottom - gap, plot.width, gap)
            _join(sheet, below, links[row], axes[row : row + 2], scale)

    line = Box(left, plot.bottom - 8, plot.width, 0)
    sheet.frame(line)
    rulers.ruler(sheet, line, "bottom", rulers.base_ticks(longest, plot.width))
    sheet.text(left + plot.width / 2, 25, f"Position ({unit_of(longest.span)[1]})")
    marked = [(_BACKBONE, "Backbone")] if backbone is not None and len(backbone.shared) else []
    rulers.key(sheet, left + plot.width / 2, 10, [*STRAND_KEY, *marked])
    return sheet


def _sampled(order: list[int], cohort: Cohort) -> list[int]:
    """Genomes at even steps, with the cohort's reference in place of the one nearest to it."""
    if len(order) <= MOST_GENOMES:
        return order
    rows = np.linspace(0, len(order) - 1, MOST_GENOMES).round().astype(np.int64)
    reference = order.index(cohort.reference)
    rows[np.abs(rows - reference).argmin()] = reference
    return [order[row] for row in rows]


def _links(
    cohort: Cohort, ref: int, qry: int, read: Callable[[int, int], Segments]
) -> Segments | None:
    """A pair's own alignments, or else those through the genome that covers most of both."""
    if not np.isnan(cohort.coverage[ref, qry]):
        return read(ref, qry)
    through = np.nan_to_num(cohort.coverage[ref] * cohort.coverage[qry])
    if not through.any():
        return None
    hub = int(through.argmax())
    return bridged(read(hub, ref), read(hub, qry))


def _arranged(axes: Sequence[Axis], links: Sequence[Segments | None]) -> list[Axis]:
    """Each genome laid along a related neighbour, outward from the one with the fewest records."""
    guiding: dict[tuple[int, int], Segments] = {}
    for row, own in enumerate(links):
        least = LEAST_COVERAGE * min(axes[row].span, axes[row + 1].span)
        if own is not None and (own.ref_end - own.ref_start).sum() >= least:
            guiding[row, row + 1], guiding[row + 1, row] = own, own.swapped()
    done: dict[int, Axis] = {}
    for first in sorted(range(len(axes)), key=lambda row: len(axes[row])):
        done.setdefault(first, axes[first])
        for step in (1, -1):
            row = first + step
            while row not in done and (row - step, row) in guiding:
                layout = layout_along(done[row - step], axes[row], guiding[row - step, row])
                done[row] = arranged(axes[row], layout)
                row += step
    return [done[row] for row in range(len(axes))]


def _join(sheet: Sheet, box: Box, links: Segments | None, axes: list[Axis], scale: float) -> None:
    if links is not None and len(links):
        draw_ribbons(sheet, box, place(links, *axes), axes, scale)
    else:
        text = "not compared" if links is None else "no alignments"
        sheet.text(box.left, box.bottom + box.height / 2, text, SMALL, "left", color=MUTED)


def _mark(sheet: Sheet, bar: Box, axis: Axis, sections: Segments) -> None:
    own, window = sections.swapped().clipped(axis.record, axis.start, axis.end)
    ends = axis.share(axis.position(window, np.array([own.ref_start, own.ref_end])))
    x0, x1 = bar.left + ends * bar.width
    middle = bar.bottom + bar.height / 2
    sheet.lines((x0, middle, x1, middle), _BACKBONE, bar.height / 2, snap=False)


def _notes(
    cohort: Cohort,
    order: Sequence[int],
    axes: Sequence[Axis],
    links: Sequence[Segments | None],
    settings: PlotSettings,
) -> list[str]:
    notes = []
    if len(order) < (every := len(cohort.descriptions())):
        notes.append(f"{len(order)} of {every:,} genomes are shown, at even steps along the tree.")
    if any(axis.is_arranged for axis in axes):
        notes.append("Records are ordered, oriented and rotated so that the genomes line up.")
    if any(len(axis) > len(axis.records) for axis in axes):
        notes.append("A white mark shows where a rotated record starts.")
    if any(len(axis.records) > 1 for axis in axes):
        notes.append("A genome's records are dark and light in turn.")
    pairs = zip(pairwise(order), links, strict=True)
    if any(own is not None and np.isnan(cohort.coverage[pair]) for pair, own in pairs):
        notes.append("Neighbours that were not compared are joined through a third genome.")
    if settings.min_drawn:
        notes.append(f"Alignments shorter than {length_text(settings.min_drawn)} are not drawn.")
    return notes
