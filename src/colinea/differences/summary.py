"""A comparison's figures, as summary.json has them."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from colinea import __version__
from colinea.arrays import Ints
from colinea.differences.comparison import Comparison
from colinea.differences.doubling import haplotype_warnings
from colinea.differences.identity import ratio
from colinea.genome import Genome
from colinea.tally import Tally

FORMAT_VERSION = 1


def summarize(
    comparison: Comparison, tally: Tally, names: tuple[str, str], settings: Mapping[str, Any]
) -> dict[str, Any]:
    """The summary. It holds nothing that changes from run to run."""
    listed, doubled = Counter(event.type for event in comparison.events), comparison.doubled_bases
    return {
        "format_version": FORMAT_VERSION,
        "reference": _input(names[0], comparison.ref.genome),
        "query": _input(names[1], comparison.qry.genome),
        **_similarity(comparison),
        **_differences(comparison),
        **_unaligned(comparison),
        "stages": dict(tally.counts),
        "budgets": dict(tally.budgets),
        "settings": dict(settings),
        "versions": _versions(),
        "budget_regions": [list(region) for region in tally.regions],
        "replacements": listed["replacement"],
        "fusions": listed["fusion"],
        "doubled_bases": doubled,
        "warnings": haplotype_warnings(doubled, int(comparison.ref.aligned.length.sum()), names),
    }


def n50(lengths: Ints) -> int:
    """The greatest length such that the pieces at least that long hold half of all bases."""
    if not len(lengths):
        return 0
    ordered = np.sort(lengths)[::-1]
    return int(ordered[np.searchsorted(2 * np.cumsum(ordered), ordered.sum())])


def _input(name: str, genome: Genome) -> dict[str, Any]:
    sizes = {"records": len(genome.records), "bases": genome.records.bases}
    return {"name": name, "file": genome.source, "sha256": genome.sha256, **sizes}


def _similarity(comparison: Comparison) -> dict[str, Any]:
    total, alignments = comparison.columns.total(), comparison.one_to_one
    blocks = comparison.rearrangements.blocks
    ref_bases, qry_bases = (int(c.aligned.length.sum()) for c in (comparison.ref, comparison.qry))
    return {
        "identity": total.identities()[0],
        "gap_compressed_identity": total.identities(gap_compressed=True)[0],
        "ref_coverage": ratio(ref_bases, comparison.ref.genome.records.bases) or 0.0,
        "qry_coverage": ratio(qry_bases, comparison.qry.genome.records.bases) or 0.0,
        "ref_aligned_bases": ref_bases,
        "qry_aligned_bases": qry_bases,
        "alignments": len(alignments),
        "alignment_n50": n50(alignments.ref_end - alignments.ref_start),
        "blocks": len(blocks),
        "block_n50": n50(blocks.ref.spans.length),
        **{
            f"{kind}_bases": int(getattr(total, kind)[0])
            for kind in ("matching", "mismatching", "inserted", "deleted", "ambiguous")
        },
    }


def _differences(comparison: Comparison) -> dict[str, Any]:
    variants, found = comparison.calls.variants, comparison.rearrangements.events
    snps, transitions = int(variants.is_snp.sum()), variants.transitions()
    # A variant that is an event counts as that event.
    gain = variants.gain
    gain[[row for event in found for row in event.variants]] = 0
    listed = Counter(event.type for event in comparison.events)
    of_any_length = Counter(event.type for event in found)
    return {
        "snps": snps,
        "transitions": transitions,
        "transversions": snps - transitions,
        "ts_tv": ratio(transitions, snps - transitions),
        "insertions": int((gain > 0).sum()) + of_any_length["insertion"],
        "deletions": int((gain < 0).sum()) + of_any_length["deletion"],
        "large_insertions": listed["insertion"],
        "large_deletions": listed["deletion"],
        "complex_variants": int(((gain != 0) & ~variants.anchored).sum()),
        "ambiguous_indels": comparison.calls.hidden_indels,
        "inversions": listed["inversion"],
        "translocations": listed["translocation"],
        "duplications": listed["duplication"],
        "breakpoints": comparison.rearrangements.breakpoints,
    }


def _unaligned(comparison: Comparison) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    for label, coverage in ("ref", comparison.ref), ("qry", comparison.qry):
        records = zip(coverage.genome.records.names, coverage.record_bases(), strict=True)
        figures[f"{label}_unaligned_records"] = [name for name, bases in records if not bases]
        figures[f"{label}_unaligned_regions"] = len(coverage.unaligned)
    return figures


def _versions() -> dict[str, str]:
    from pysam.version import __version__ as pysam_version

    return {"colinea": __version__, "numpy": np.__version__, "pysam": pysam_version}
