"""The four stages from two genomes to their alignments. The workflow and the command call these."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from colinea.align.settings import AlignSettings
from colinea.align.stage import align_chains
from colinea.align.table import Alignments
from colinea.chain.copies import worth_aligning
from colinea.chain.local import link_matches
from colinea.chain.settings import ChainSettings
from colinea.chain.table import Chaining, Chains
from colinea.genome import Genome
from colinea.matches.adaptive import adaptive_matches, long_match_length
from colinea.matches.settings import MatchSettings
from colinea.matches.table import Matches
from colinea.refine.settings import RefineSettings
from colinea.tally import Tally


@dataclass(frozen=True, kw_only=True)
class PipelineSettings:
    """The settings of each stage."""

    matches: MatchSettings = field(default_factory=MatchSettings)
    chain: ChainSettings = field(default_factory=ChainSettings)
    align: AlignSettings = field(default_factory=AlignSettings)
    refine: RefineSettings = field(default_factory=RefineSettings)


def match_stage(ref: Genome, qry: Genome, settings: MatchSettings, threads: int = 1) -> Matches:
    """Exact matches on both strands."""
    if settings.kind == "adaptive":
        matches = adaptive_matches(ref, qry, settings, threads)
    else:
        from colinea.matches.exact import find_matches

        matches = find_matches(
            ref,
            qry,
            kind=settings.kind,
            min_length=settings.min_length or long_match_length(ref.records.bases),
            method=settings.method,
            max_matches=settings.max_matches,
            threads=threads,
        )
    return replace(matches, tally=matches.tally.counted(matches=len(matches)))


def chain_stage(matches: Matches, settings: ChainSettings, threads: int = 1) -> Chaining:
    """The backbone, and the local chains that are worth aligning."""
    from concurrent.futures import ThreadPoolExecutor

    from colinea.chain.optimal import global_chains

    with ThreadPoolExecutor(min(threads, 2)) as pool:
        found = pool.submit(global_chains, matches, settings)
        local, tally = pool.submit(_local_chains, matches, settings, 1).result()
        backbone = found.result()
    return Chaining(backbone, local, tally.counted(backbone_score=float(backbone.score.sum())))


def _local_chains(matches: Matches, settings: ChainSettings, threads: int) -> tuple[Chains, Tally]:
    chains, copies = worth_aligning(*link_matches(matches, settings, threads), settings, threads)
    return chains, matches.tally.counted(local_chains=len(chains)).reached(repeat_copies=copies)


def align_stage(
    ref: Genome, qry: Genome, chaining: Chaining, settings: AlignSettings, threads: int = 1
) -> Alignments:
    """Base-level alignments of the local chains, repeat copies included."""
    return align_chains(ref, qry, chaining.local, settings, threads, chaining.tally)


def refine_stage(alignments: Alignments, settings: RefineSettings) -> Alignments:
    """The alignments under `settings.mapping`; `all` leaves them whole."""
    if settings.mapping == "all":
        return alignments
    from colinea.refine.stage import refine_alignments

    return refine_alignments(alignments, settings)


def align_genomes(
    ref: Genome,
    qry: Genome,
    settings: PipelineSettings | None = None,
    threads: int = 1,
    *,
    progress: Callable[[str], None] = lambda _: None,
) -> Alignments:
    """Align two genomes. `progress` is told each stage as it starts."""
    settings = settings or PipelineSettings()
    progress("finding matches")
    matches = match_stage(ref, qry, settings.matches, threads)
    progress(f"chaining {len(matches):,} matches")
    # The backbone is reported but not aligned, so it is left out here.
    chains, tally = _local_chains(matches, settings.chain, threads)
    del matches
    progress(f"aligning {len(chains):,} chains")
    alignments = align_chains(ref, qry, chains, settings.align, threads, tally)
    progress(f"refining {len(alignments):,} alignments")
    return refine_stage(alignments, settings.refine)
