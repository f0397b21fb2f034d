"""Chains to alignments: seed the gaps, close them, extend the ends, and cut where homology stops."""

import math
from dataclasses import replace

import numpy as np

from colinea import chance, strands
from colinea.align import reseed
from colinea.align.anchors import Anchors
from colinea.align.candidates import Candidates
from colinea.align.cut import Cut, cut, gapped_nats
from colinea.align.origins import past_origins
from colinea.align.paths import Paths, merged, paths_through
from colinea.align.scores import models_of, nats_per_point, transition_bias
from colinea.align.settings import AlignSettings
from colinea.align.table import Alignments
from colinea.chain.fragments import spans_of
from colinea.chain.table import Chaining
from colinea.genome import Genome, Records
from colinea.intervals import Intervals
from colinea.tally import Tally

#: Chains share an allowance for extension: the query's length and this much, in each direction.
_SPARE_EXTENSION = 2_000_000
_MIN_REACH, _MAX_REACH = 100, 10_000
#: Unrelated genomes give a significant alignment once in this many pairs.
_PAIRS_PER_CHANCE = 10_000


def align_chains(
    ref: Genome, qry: Genome, chaining: Chaining, settings: AlignSettings, threads: int = 1
) -> Candidates:
    """Align the chains and the repeat copies base by base."""
    codes = ref.codes, strands.both_strands(qry, threads)
    probability = chance.match_probability(ref, qry)
    chains = Anchors.of_chains(chaining.chains)
    models = models_of(
        settings, transition_bias(*codes, chains.x + chains.length, chains.y + chains.length)
    )

    nats = nats_per_point(models.distant, probability)
    rules = reseed.Rules(
        models.distant, nats, settings.max_exact_gap, reseed.EXTRA, reseed.LINK_COSTS
    )
    chains = reseed.reseeded(codes, chains, chaining.chains.score, rules, threads)
    chains = reseed.with_turned(codes, chains, rules, threads)

    anchors = Anchors.joined(chains, Anchors.of_chains(chaining.copies))
    # In a tandem array, every copy would be extended along the array's whole length.
    allowance = (qry.records.bases + _SPARE_EXTENSION) // max(anchors.chains, 1)
    limits = settings.max_exact_gap, min(max(allowance, _MIN_REACH), _MAX_REACH)
    paths = paths_through(codes, anchors, models, *limits, threads)
    onward, chain = past_origins(paths, ref.records, qry.records)
    more = paths_through(codes, onward, models, settings.max_exact_gap, _MIN_REACH, threads)
    more = replace(more, chain=chain[more.chain] + anchors.chains)
    paths = merged(Paths.joined(paths, more))

    found = cut(codes, paths, models, settings, probability, threads)
    worth = gapped_nats(settings, probability)
    room = 2 * max(ref.records.bases * qry.records.bases, 1)
    min_score = settings.min_score or math.ceil(math.log(_PAIRS_PER_CHANCE * room) / worth)
    tally = chaining.tally.counted(alignments=len(found.path), min_score=min_score)
    return Candidates(
        _table(found, ref.records, qry.records, tally),
        paths.chain[found.path],
        _claims(found, paths, chains.chains, qry.records),
        found.score / (settings.match + settings.mismatch),
        found.nats,
        min_score * worth,
        settings.max_indel,
    )


def _claims(found: Cut, paths: Paths, chains: int, qry: Records) -> Intervals:
    """The part of each alignment that lies between its path's anchors, on the query's axis."""
    anchored, boxes = paths.anchored[found.path], found.boxes.copy()
    end = np.where(paths.chain[found.path] < chains, anchored.end, anchored.start)
    boxes[:, [1, 3]] = np.clip([anchored.start, end], boxes[:, 1], boxes[:, 3]).T
    return spans_of(boxes, qry.axis_length)[1]


def _table(found: Cut, ref: Records, qry: Records, tally: Tally) -> Alignments:
    x, y, x_end, y_end = found.boxes.T
    ref_record, ref_start = ref.locate(x)
    qry_record, qry_start, reverse = strands.from_two_strand(qry, y, y_end - y)
    return Alignments(
        ref_records=ref,
        qry_records=qry,
        ref=ref_record,
        ref_start=ref_start,
        ref_end=ref_start + x_end - x,
        qry=qry_record,
        qry_start=qry_start,
        qry_end=qry_start + y_end - y,
        reverse=reverse,
        mapq=np.zeros_like(x),
        primary=np.ones(len(x), np.bool_),
        offsets=found.offsets,
        op=found.runs.astype(np.uint8) & np.uint8(15),
        op_length=found.runs >> 4,
        tally=tally,
    )
