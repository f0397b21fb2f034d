"""Everything that is written once for all genomes, but for summary.tsv."""

from collections.abc import Sequence
from pathlib import Path

from colinea.cohort.backbone import find_backbone, write_backbone
from colinea.cohort.heatmap import heat_map
from colinea.cohort.matrices import read_cohort, write_matrix
from colinea.cohort.settings import (
    BACKBONE_FILE,
    COVERAGE_FILE,
    IDENTITY_FILE,
    TREE_FILE,
    CohortSettings,
)
from colinea.cohort.stack import stacked_plot
from colinea.cohort.tree import cluster, distances, newick
from colinea.errors import UsageError
from colinea.figures.settings import PlotSettings, file_names
from colinea.figures.sheet import house_style
from colinea.io.atomic import write_text
from colinea.report.cohort import write_cohort_report


def write_cohort(
    results: str | Path,
    genomes: Sequence[str],
    pairs: Sequence[tuple[str, str]],
    cohort_settings: CohortSettings,
    plot_settings: PlotSettings,
    *,
    pair_reports: bool,
) -> None:
    """Write `cohort_files(...)` into the results folder, from the folders of these pairs."""
    if not pairs:
        raise UsageError(f"{results}: a cohort needs at least one pair; ask for one")
    results = Path(results)
    cohort = read_cohort(results, genomes, pairs)
    write_matrix(results / IDENTITY_FILE, genomes, cohort.identity)
    write_matrix(results / COVERAGE_FILE, genomes, cohort.coverage)
    tree = cluster(distances(cohort))
    write_text(results / TREE_FILE, newick(tree, genomes))
    backbone = find_backbone(cohort) if cohort_settings.backbone else None
    if backbone is not None:
        write_backbone(results / BACKBONE_FILE, backbone)

    with house_style():
        sheets = {
            "heatmap": heat_map(cohort, tree),
            "synteny": stacked_plot(cohort, tree.order, backbone, plot_settings),
        }
    for name, sheet in sheets.items():
        sheet.save([results / file for file in file_names(name, plot_settings)], plot_settings.dpi)
    write_cohort_report(cohort, tree, backbone, plot_settings, pair_reports=pair_reports)
