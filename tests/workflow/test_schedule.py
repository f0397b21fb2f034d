"""How pairs of each size and number are cut into jobs, without running any."""

import json
from dataclasses import replace

import pytest

from colinea.workflow.asked import Asked
from colinea.workflow.plan import Plan
from colinea.workflow.planning import make_plan
from colinea.workflow.schedule import scheduled

BACTERIUM, YEAST_TIMES_TEN, HUMAN = 3 * 10**6, 120 * 10**6, 3 * 10**9


@pytest.fixture
def schedule(tmp_path):
    def schedule(sizes, cores=2, named=(), **config):
        names = [f"g{number:04}" for number in range(len(sizes))]
        for name in names:
            (tmp_path / f"{name}.fa").touch()
        config = {"genomes": str(tmp_path), "results": str(tmp_path / "out"), **config}
        plan = make_plan({"pairs": names[0], **config}, "the config")
        plan = replace(plan, sizes=dict(zip(names, sizes, strict=True)))
        return scheduled(plan, Asked(may_batch=True, cores=cores, named=frozenset(named)))

    return schedule


@pytest.mark.parametrize(
    ("genomes", "cores", "preparing", "comparing"),
    [(7, 2, 0, 0), (100, 2, 2, 2), (100, 64, 4, 33), (1000, 1, 10, 10), (1000, 4, 12, 12)],
)
def test_batches_fill_the_cores_and_hold_each_pair_once(
    schedule, genomes, cores, preparing, comparing
):
    plan = schedule([BACTERIUM] * genomes, cores)
    kinds = [label.split("-")[0] for label in plan.batches]
    assert (kinds.count("genomes"), kinds.count("pairs")) == (preparing, comparing)
    assert [*plan.alone, *(pair for b in plan.batches.values() for pair in b.pairs)] == plan.pairs


@pytest.mark.parametrize(
    ("size", "options", "lots"),
    [
        (BACTERIUM, {}, []),
        (BACTERIUM, {"named": ["refine"]}, [1]),
        (BACTERIUM, {"lots": 5}, [5]),
        (YEAST_TIMES_TEN, {}, [1]),
        (HUMAN, {}, [12]),
        (HUMAN, {"lots": 1}, [1]),
        (HUMAN, {"named": ["align"]}, [1]),
    ],
)
def test_a_pair_is_staged_and_scattered_by_size_or_on_request(schedule, size, options, lots):
    assert list(schedule([size, size], **options).staged.values()) == lots


def test_a_large_genome_among_small_ones_has_its_own_jobs(schedule):
    plan = schedule([*[BACTERIUM] * 10, HUMAN])
    assert plan.alone == list(plan.staged) == [("g0000", "g0010")]
    assert all("g0010" not in batch.genomes for batch in plan.batches.values())


def test_a_batch_that_waits_for_the_first_genome_holds_only_its_pairs(schedule):
    for batch in schedule([BACTERIUM] * 8, pairs="all").batches.values():
        assert all(("g0000" in pair) == bool(batch.after_genomes) for pair in batch.pairs)


def test_a_batch_is_handed_only_its_own_genomes(schedule):
    plan = schedule([BACTERIUM] * 300)
    part = plan.part_for([{"batch": "pairs-2"}])
    assert len(part.genomes) == len(part.states) == 1 + len(plan.batches["pairs-2"].pairs) < 100
    assert Plan.from_json(json.loads(json.dumps(part.as_json()))).pairs == part.pairs
