"""Hands each cluster job its own part of the plan.

Snakemake reads the workflow again on the node, twice under Slurm. Planning the cohort there would
cost every job time and memory for all pairs, and would see a config that was edited meanwhile.
"""

import json
import os
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from colinea.errors import InputError
from colinea.io.atomic import write_text
from colinea.workflow.job import Params
from colinea.workflow.plan import Plan
from colinea.workflow.quoting import decoded, encoded

_VARIABLE = "COLINEA_JOB_PLAN"
#: A network file system may show a new file to a node this much later.
_LATENCY_SECONDS = 120
#: A workflow may use ours as a module more than once. The key tells such plans apart.
_PLANS: dict[str, Plan] = {}


def plan_once(key: str, make: Callable[[], Plan], on_node: bool) -> Plan:
    """On a node, the part of the plan that came with the job. Else `make()`, to be handed on."""
    if on_node and _VARIABLE in os.environ:
        parts = _read(Path(decoded(os.environ[_VARIABLE])))
        if key in parts:
            return Plan.from_json(parts[key])
    _PLANS[key] = make()
    _hand_over_with_each_job()
    return _PLANS[key]


@cache
def _hand_over_with_each_job() -> None:
    """Snakemake has no hook between choosing a job and submitting it, so its method is wrapped."""
    from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor
    from snakemake_interface_executor_plugins.settings import SharedFSUsage

    original = RemoteExecutor.format_job_exec

    def format_job_exec(executor: Any, job: Any) -> str:
        command: str = original(executor, job)
        jobs = list(job.jobs) if job.is_group() else [job]
        # Another workflow's rule may have any of our targets for its input.
        ours = all(isinstance(one.params.get("settings"), Params) for one in jobs)
        shared = SharedFSUsage.PERSISTENCE in executor.workflow.storage_settings.shared_fs_usage
        if not (ours and shared):
            return command
        wildcards = [one.wildcards_dict for one in jobs]
        parts = {key: plan.part_for(wildcards).as_json() for key, plan in _PLANS.items()}
        path = Path(executor.tmpdir, f"plan.{job.jobid}.json").absolute()
        write_text(path, json.dumps(parts))
        return f"export {_VARIABLE}={encoded(str(path))} && {command}"

    RemoteExecutor.format_job_exec = format_job_exec


def _read(path: Path) -> dict[str, Any]:
    deadline = time.monotonic() + _LATENCY_SECONDS
    while not path.exists():
        if time.monotonic() > deadline:
            raise InputError(
                f"{path}: this job's plan is not there; keep the run that submitted it going, "
                "in a folder that the nodes share"
            )
        time.sleep(1)
    parts: dict[str, Any] = json.loads(path.read_bytes())
    return parts
