"""Many small genomes, each as `prepare.py` leaves it."""

from colinea.workflow.batch import prepare_genomes
from colinea.workflow.job import Job, run_job
from colinea.workflow.plan import Plan


def main(job: Job) -> None:
    plan = Plan.from_json(job.params["plan"])
    prepare_genomes(plan, *plan.batches.values())


run_job(main)
