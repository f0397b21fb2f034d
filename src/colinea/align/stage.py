"""Chains to alignments: fill the gaps, extend the ends, merge, and cut where homology stops."""

import math
from itertools import pairwise

import numpy as np

from colinea import chance, strands
from colinea.align._blocks import cut_blocks
from colinea.align._merge import merge_paths
from colinea.align._paths import build_paths
from colinea.align.quality import mapping_quality
from colinea.align.settings import AlignSettings
from colinea.align.table import Alignments
from colinea.arrays import Bytes, Ints, offsets_of, ranges
from colinea.chain.table import Chains
from colinea.genome import Genome
from colinea.parallel import map_threads
from colinea.tally import Tally

#: A longer chain is cut into parts that share an anchor, so that threads can share it.
_PART_ANCHORS = 2048
#: Work per task, counted in anchors or segments; an extension counts as `_EXTENSION_WORK`.
_TASK_WORK = 16384
_EXTENSION_WORK = 32
#: Chains share an allowance for extension: the query's length and this much, in each direction.
_SPARE_EXTENSION = 2_000_000
_MIN_REACH, _MAX_REACH = 100, 10_000
#: How many matching bases a stretch may fall short of `min_identity` before the block breaks.
_MAX_SHORTFALL = 12.0
#: A longer run of ambiguous bases breaks a block. Scaffolds mark a gap of unknown size by 100 N.
_MAX_AMBIGUOUS_RUN = 99


def align_chains(
    ref: Genome, qry: Genome, chains: Chains, settings: AlignSettings, threads: int, tally: Tally
) -> Alignments:
    """The alignments of the chains, sorted. Repeat copies overlap one another."""
    codes = ref.codes, strands.both_strands(qry, threads)
    reach = _extension_reach(len(chains), qry.records.bases)
    segments, offsets, stopped = _paths(codes, chains, settings, reach, threads)
    segments, offsets = _merged(segments, offsets)
    tally = tally.reached(extension_length=stopped * (reach < _MAX_REACH))
    min_score = settings.min_score or significant_score(ref, qry, settings)

    def cut(task: slice) -> tuple[Ints, Ints]:
        paths = offsets[task.start : task.stop + 1]
        return cut_blocks(
            *codes, segments, paths, settings, min_score, _MAX_SHORTFALL, _MAX_AMBIGUOUS_RUN
        )

    rows, runs = zip(*map_threads(cut, _tasks(np.diff(offsets)), threads), strict=True)
    x, y, score, x_end, y_end, sizes = np.concatenate(rows).reshape(-1, 6).T
    ops = np.concatenate(runs)
    ref_record, ref_start = ref.records.locate(x)
    qry_record, qry_start, reverse = strands.from_two_strand(qry.records, y, y_end - y)
    on_axis = qry.records.starts[qry_record] + qry_start
    mapq, primary = mapping_quality(on_axis, on_axis + y_end - y, score, x, settings)
    return Alignments(
        ref_records=ref.records,
        qry_records=qry.records,
        ref=ref_record,
        ref_start=ref_start,
        ref_end=ref_start + x_end - x,
        qry=qry_record,
        qry_start=qry_start,
        qry_end=qry_start + y_end - y,
        reverse=reverse,
        mapq=mapq,
        primary=primary,
        offsets=offsets_of(sizes),
        op=ops.astype(np.uint8) & np.uint8(15),
        op_length=ops >> 4,
        tally=tally.counted(alignments=len(x), min_score=min_score),
    ).sorted()


def significant_score(ref: Genome, qry: Genome, settings: AlignSettings) -> int:
    """A score that unrelated genomes of this size and composition reach once in 10,000 pairs."""
    probability = chance.match_probability(ref, qry)
    # Gaps let chance score more. The floor, for models under which any two sequences align, is the
    # scale of +1 and -1.
    scale = 0.85 * max(
        chance.score_scale(probability, settings.match, settings.mismatch),
        chance.score_scale(probability, 1, 1) / settings.match / 2,
    )
    return math.ceil(math.log(2e4 * max(ref.records.bases * qry.records.bases, 1)) / scale)


def _extension_reach(chains: int, qry_bases: int) -> int:
    """How far each extension may go. In a tandem array, every chain would run its whole length."""
    return min(max((qry_bases + _SPARE_EXTENSION) // max(chains, 1), _MIN_REACH), _MAX_REACH)


def _paths(
    codes: tuple[Bytes, Bytes], chains: Chains, settings: AlignSettings, reach: int, threads: int
) -> tuple[Ints, Ints, int]:
    """The segments and offsets of the chains' paths, and the extensions that `reach` stopped."""
    x, y = chains.matches.on_axes()
    parts = np.maximum((np.diff(chains.offsets) - 2) // _PART_ANCHORS, 0) + 1
    part = ranges(np.zeros_like(parts), parts)
    firsts = np.repeat(chains.offsets[:-1], parts) + part * _PART_ANCHORS
    chain_ends = np.repeat(chains.offsets[1:], parts)
    ends = np.minimum(firsts + _PART_ANCHORS + 1, chain_ends)
    open_left: Bytes = (part == 0).view(np.uint8)
    open_right: Bytes = (ends == chain_ends).view(np.uint8)

    def build(task: slice) -> tuple[Ints, Ints, int]:
        anchors = x, y, chains.matches.length, firsts[task], ends[task]
        return build_paths(*codes, *anchors, open_left[task], open_right[task], settings, reach)

    tasks = _tasks(ends - firsts + _EXTENSION_WORK)
    segments, starts, stopped = zip(*map_threads(build, tasks, threads), strict=True)
    sizes = [np.diff(at, append=len(part) // 3) for part, at in zip(segments, starts, strict=True)]
    return np.concatenate(segments), offsets_of(np.concatenate(sizes)), sum(stopped)


def _merged(segments: Ints, offsets: Ints) -> tuple[Ints, Ints]:
    firsts = offsets[:-1]
    order = np.argsort(segments[3 * firsts + 1], kind="stable")
    return merge_paths(segments, firsts[order], np.diff(offsets)[order])


def _tasks(work: Ints) -> list[slice]:
    """Runs of rows of about `_TASK_WORK` each; one empty run if there are no rows."""
    cuts = np.flatnonzero(np.diff(offsets_of(work)[:-1] // _TASK_WORK)) + 1
    return [slice(*task) for task in pairwise([0, *cuts.tolist(), len(work)])]
