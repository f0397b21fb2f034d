"""The table of all pairs."""

from colinea.cohort.summary import write_summary
from colinea.workflow.job import Job, run_job


def main(job: Job) -> None:
    write_summary(job.folder, job.params["pairs"])


run_job(main)
