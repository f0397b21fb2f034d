"""Writes what differs between two genomes into a pair's folder."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from colinea.align.table import Alignments
from colinea.differences.comparison import find_differences
from colinea.differences.intervals import Intervals
from colinea.differences.settings import FILES, SUMMARY, DifferenceSettings
from colinea.differences.summary import summarize
from colinea.differences.tables import write_tables
from colinea.differences.vcf import write_vcf
from colinea.genome import Genome
from colinea.io.atomic import write_text

__all__ = ["FILES", "write_differences"]


def write_differences(
    folder: str | os.PathLike[str],
    ref: Genome,
    qry: Genome,
    alignments: Alignments,
    settings: DifferenceSettings,
    *,
    names: tuple[str, str],
    provenance: Mapping[str, Any],
    copies: Alignments | None = None,
) -> None:
    """Write `FILES` and the VCF's index. A summary is there only once all the others are.

    `alignments` may be of any mapping. `copies` are those that they were chosen from; without
    them, a duplication that `alignments` does not show is listed as an insertion. `provenance`
    has the analysis settings by section; its `refine` section steers the one-to-one choice.
    """
    folder = Path(folder)
    copies = alignments if copies is None else copies
    one_to_one = alignments
    if not _is_one_to_one(alignments):
        one_to_one = _choose_one_to_one(copies, provenance.get("refine", {}))
    comparison = find_differences((ref, qry), alignments, one_to_one, copies, settings)
    summary = summarize(comparison, alignments.tally, names, provenance)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / SUMMARY).unlink(missing_ok=True)
    write_vcf(folder, comparison.variants, ref.records, qry.records, names[1])
    write_tables(folder, comparison)
    write_text(folder / SUMMARY, json.dumps(summary, indent=2, allow_nan=False) + "\n")


def _is_one_to_one(alignments: Alignments) -> bool:
    sides = Intervals.of_alignments(alignments)
    return all(spans.union().length.sum() == spans.length.sum() for spans in sides)


def _choose_one_to_one(copies: Alignments, settings: Mapping[str, Any]) -> Alignments:
    from colinea.pipeline import refine_stage
    from colinea.refine.settings import RefineSettings

    return refine_stage(copies, RefineSettings(**{**settings, "mapping": "one-to-one"}))
