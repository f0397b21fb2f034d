"""Settings of the cohort's files, and their names."""

from dataclasses import dataclass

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
