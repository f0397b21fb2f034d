"""Exact matches between two prepared genomes."""

from pathlib import Path

from colinea.genome import Genome
from colinea.io.store import load, save
from colinea.pipeline import match_stage
from colinea.workflow.job import Job, run_job


def main(job: Job, ref: Path, qry: Path) -> None:
    genomes = load(Genome, ref), load(Genome, qry)
    save(match_stage(*genomes, job.settings.matches, job.threads), job.outputs[0])


run_job(main)
