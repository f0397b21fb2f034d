"""The colour of each status of a gene, in figures and pages alike."""

from colinea.genes.names import STATUSES

#: Okabe–Ito colours between a pale grey and black, darker as the news gets worse.
STATUS_COLORS = dict(
    zip(STATUSES, ("#e4e4e4", "#9fd3f2", "#f0d060", "#cc79a7", "#d55e00", "#333333"), strict=True)
)
