"""The steps that fill a pair's folder. The workflow's scripts and `compare` both call these.

Each imports late what it alone needs, because each may be a process of its own.
"""

from collections.abc import Callable, Iterable
from pathlib import Path

from colinea import pipeline
from colinea.align.table import Alignments
from colinea.chain.table import Chaining
from colinea.differences.settings import FILES, SUMMARY, VARIANT_INDEXES
from colinea.formats.paf import write_paf
from colinea.genome import Genome
from colinea.io.atomic import atomic_path
from colinea.matches.table import Matches
from colinea.pair.settings import (
    ALIGNMENTS_FILE,
    ANALYSIS,
    PairSettings,
    every_export_file,
    every_plot_file,
)


def analyse(
    folder: Path,
    genomes: tuple[Genome, Genome],
    names: tuple[str, str],
    settings: PairSettings,
    threads: int,
    progress: Callable[[str], None] = lambda text: None,
) -> Alignments:
    """Every stage from the matches to the summary, in one process."""
    progress("finding matches")
    matches = pipeline.match_stage(*genomes, settings.matches, threads)
    progress(f"chaining {len(matches):,} matches")
    chaining = chain(folder, matches, settings, threads)
    del matches
    progress(f"aligning {len(chaining.local):,} chains")
    copies = pipeline.align_stage(*genomes, chaining, settings.align, threads)
    del chaining
    progress(f"refining {len(copies):,} alignments")
    alignments = refine(folder, genomes, copies, settings, threads)
    progress("listing differences")
    differences(folder, genomes, names, alignments, copies, settings)
    return alignments


def chain(folder: Path, matches: Matches, settings: PairSettings, threads: int) -> Chaining:
    """Chain the matches, and keep the sample that the stage figure is drawn from."""
    from colinea.figures.stages import write_stage_sample

    chaining = pipeline.chain_stage(matches, settings.chain, threads)
    # This step is the first to write. What an earlier run derived must not outlive its sources.
    remove_files(folder, (SUMMARY, *FILES, *VARIANT_INDEXES, ALIGNMENTS_FILE))
    remove_files(folder, (*every_plot_file(), *every_export_file()))
    write_stage_sample(folder, matches, chaining)
    return chaining


def refine(
    folder: Path,
    genomes: tuple[Genome, Genome],
    copies: Alignments,
    settings: PairSettings,
    threads: int,
) -> Alignments:
    """Choose among the copies, and write the choice as PAF."""
    alignments = pipeline.refine_stage(copies, settings.refine)
    with atomic_path(folder / ALIGNMENTS_FILE) as partial, partial.open("wb") as stream:
        write_paf(alignments, stream, genomes, threads)
    return alignments


def differences(
    folder: Path,
    genomes: tuple[Genome, Genome],
    names: tuple[str, str],
    alignments: Alignments,
    copies: Alignments,
    settings: PairSettings,
) -> None:
    """Write the variants, the tables and last the summary."""
    from colinea.differences.files import write_differences

    write_differences(
        folder,
        *genomes,
        alignments,
        settings.differences,
        names=names,
        provenance=settings.sections(*ANALYSIS),
        copies=copies,
    )


def plot(folder: Path, settings: PairSettings) -> None:
    """Draw the figures and write the page, in place of any that other settings gave."""
    from colinea.figures.pair import draw_pair
    from colinea.report.pair import write_pair_report

    remove_files(folder, every_plot_file())
    draw_pair(folder, settings.plot)
    write_pair_report(folder, settings.plot)


def remove_files(folder: Path, names: Iterable[str]) -> None:
    """Remove those of the files that exist, in order."""
    for name in names:
        (folder / name).unlink(missing_ok=True)
