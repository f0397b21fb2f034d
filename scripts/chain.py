"""Chains of matches, and the sample for the stage figure."""

from pathlib import Path

from colinea.io.store import load, save
from colinea.matches.table import Matches
from colinea.pair import steps
from colinea.workflow.job import Job, run_job


def main(job: Job, matches: Path) -> None:
    save(steps.chain(job.folder, load(Matches, matches), job.settings, job.threads), job.outputs[0])


run_job(main)
