"""Settings of the cohort's files, and their names."""

from dataclasses import dataclass

from colinea.figures.settings import REPORT_FILE, PlotSettings, file_names
from colinea.settings import Settings, setting

SUMMARY_FILE = "summary.tsv"
IDENTITY_FILE = "identity.tsv"
COVERAGE_FILE = "coverage.tsv"
TREE_FILE = "tree.nwk"
BACKBONE_FILE = "backbone.tsv"


@dataclass(frozen=True, kw_only=True)
class CohortSettings(Settings):
    """What is worked out across all genomes."""

    backbone: bool = setting(False, "find the collinear backbone that all genomes share")


def cohort_files(cohort: CohortSettings, plot: PlotSettings) -> tuple[str, ...]:
    """The files that `cohort.files.write_cohort` writes into the results folder."""
    return (
        *(IDENTITY_FILE, COVERAGE_FILE, TREE_FILE),
        *([BACKBONE_FILE] if cohort.backbone else []),
        *file_names("heatmap", plot),
        *file_names("synteny", plot),
        REPORT_FILE,
    )
