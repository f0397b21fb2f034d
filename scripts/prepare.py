"""A genome's file as one coded array, which later jobs map into memory."""

from pathlib import Path

from colinea.io.store import save
from colinea.readers.genomes import read_genome
from colinea.workflow.job import Job, run_job


def main(job: Job, source: Path) -> None:
    save(read_genome(source / job.params.get("member", "")), job.outputs[0])


run_job(main)
