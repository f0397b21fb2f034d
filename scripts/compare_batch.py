"""Many small pairs, each with its exports and figures."""

from colinea.workflow.batch import compare_pairs
from colinea.workflow.job import Job, run_job
from colinea.workflow.plan import Plan


def main(job: Job) -> None:
    plan = Plan.from_json(job.params["plan"])
    [batch] = plan.batches.values()
    compare_pairs(plan, batch, job.threads)


run_job(main)
