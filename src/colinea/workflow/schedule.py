"""Cuts a plan's work into jobs: small pairs share a job, and a large pair takes many."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from colinea.pair.steps import STEPS
from colinea.pipeline import STAGES
from colinea.workflow.asked import Asked
from colinea.workflow.plan import Batch, Pair, Plan
from colinea.workflow.products import IN_ONE_JOB, Product, Products

T = TypeVar("T")

#: Up to this many bases in its two genomes, a pair's stages are hardly longer than their start-up.
SMALL_PAIR_BASES = 100_000_000
#: More small pairs than this are batched, and more large pairs than this take one job each.
FEW_PAIRS = 6
_BASES_PER_LOT, _MOST_LOTS = 500_000_000, 16
_BASES_PER_BATCH = 1_000_000_000
#: A further batch is worth its start-up, to a core that would idle, only if it gets so many.
_FEWEST_GENOMES, _FEWEST_PAIRS = 20, 3


def scheduled(plan: Plan, asked: Asked) -> Plan:
    """The plan with its `alone`, `staged` and `batches` filled in."""
    products = Products(plan)
    batched = _pairs_to_batch(plan, asked)
    alone = [pair for pair in plan.pairs if pair not in batched]
    ways = {pair: _way(plan, pair, products.of_pair(pair, "compare"), asked) for pair in alone}
    plan = replace(plan, alone=alone, staged={pair: way for pair, way in ways.items() if way > 0})
    pairs = [pair for pair in plan.pairs if pair in batched]
    return replace(plan, batches=_batches(plan, pairs, products, asked))


def _pairs_to_batch(plan: Plan, asked: Asked) -> set[Pair]:
    if plan.batch_size == 1 or plan.lots > 1:
        return set()
    if not (asked.may_batch and asked.only_the_cohort(plan.results)):
        return set()
    small = {pair for pair in plan.pairs if plan.bases(pair) <= SMALL_PAIR_BASES}
    return small if len(small) > FEW_PAIRS else set()


def _way(plan: Plan, pair: Pair, compared: Product, asked: Asked) -> int:
    """`IN_ONE_JOB`, or the number of lots of a pair that takes a job per stage."""
    few = len(plan.pairs) <= FEW_PAIRS
    # Snakemake reruns a file whose rule has changed, so a finished pair keeps to its way.
    if (stamp := compared.stamp()) and compared.is_current():
        way = max(stamp.way, IN_ONE_JOB)
        if way != IN_ONE_JOB or not (few and _names_a_stage(asked.demanded)):
            return way
    by_size = 1 if "align" in asked.named else plan.bases(pair) // _BASES_PER_LOT
    lots = plan.lots or min(max(by_size, 1), _MOST_LOTS)
    wants_stages = asked.keeps_temporary or _names_a_stage(asked.named)
    is_large = plan.bases(pair) > SMALL_PAIR_BASES
    stopped_between = any((compared.folder / f"{stage.gives}.tmp").exists() for stage in STAGES)
    staged = lots > 1 or stopped_between or (few and (is_large or wants_stages))
    return lots if staged else IN_ONE_JOB


def _names_a_stage(words: frozenset[str]) -> bool:
    return any(step.name in words for step in STEPS) or any(w.endswith(".tmp") for w in words)


def _batches(plan: Plan, pairs: list[Pair], products: Products, asked: Asked) -> dict[str, Batch]:
    """The batches that bring these pairs up to date. What is current is in none."""
    rules = plan.pair_rules() if asked.everything else plan.cohort_rules()
    to_make = {pair: products.outdated(pair, rules, asked.again) for pair in pairs}
    reading = [pair for pair in pairs if any(made.rule != "plot" for made in to_make[pair])]
    # Rules other than batches read these genomes too, so rule prepare must be their only maker.
    by_rule = {plan.pairs[0][0], *(name for pair in plan.alone for name in pair)}
    unprepared = [
        name
        for name in dict.fromkeys(name for pair in reading for name in pair if name not in by_rule)
        if asked.again or not products.of_genome(name).is_current()
    ]
    batches: dict[str, Batch] = {}
    batch_of: dict[str, str] = {}
    cores = min(asked.cores, len(unprepared) // _FEWEST_GENOMES)
    for names in _cut(unprepared, plan.bases(unprepared), plan.batch_size, cores):
        label = f"genomes-{len(batches) + 1}"
        batches[label] = Batch(genomes=names)
        batch_of |= dict.fromkeys(names, label)

    # A failure of rule prepare holds up a batch, so all the batch's pairs must need that genome.
    # Batches that only export or draw are kept apart, because the cohort need not wait for them.
    alike = defaultdict(list)
    for pair in filter(to_make.get, pairs):
        first_rule = to_make[pair][0].rule
        waits_for = () if first_rule == "plot" else tuple(n for n in pair if n in by_rule)
        alike[first_rule, waits_for].append(pair)
    first = len(batches)
    for (first_rule, waits_for), members in alike.items():
        cores = min(asked.cores, len(members) // _FEWEST_PAIRS)
        for part in _cut(members, sum(map(plan.bases, members)), plan.batch_size, cores):
            after = {batch_of[name] for pair in part for name in pair if name in batch_of}
            batches[f"pairs-{len(batches) - first + 1}"] = Batch(
                pairs=part,
                rules=rules,
                compares=first_rule in plan.cohort_rules(),
                again=asked.again,
                after_genomes=waits_for,
                after_batches=sorted(after),
            )
    return batches


def _cut(items: Sequence[T], bases: int, most: int, cores: int) -> list[Sequence[T]]:
    """Runs of equal length, and so many of them that no core idles while the last ones run."""
    fewest, cores = max(len(items) / most, bases / _BASES_PER_BATCH), max(cores, 1)
    count = min(math.ceil(fewest / cores) * cores, len(items))
    return [items[i * len(items) // count : (i + 1) * len(items) // count] for i in range(count)]
