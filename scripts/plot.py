"""A pair's figures and page."""

from colinea.pair import steps
from colinea.workflow.job import Job, run_job


def main(job: Job) -> None:
    steps.plot(job.folder, job.settings, job.threads)


run_job(main)
