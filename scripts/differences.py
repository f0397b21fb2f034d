"""A pair's variants, rearrangements, tables and summary."""

from pathlib import Path

from colinea.align.table import Alignments
from colinea.genome import Genome
from colinea.io.store import load
from colinea.pair import steps
from colinea.workflow.job import Job, run_job


def main(job: Job, ref: Path, qry: Path, copies: Path, chosen: Path) -> None:
    genomes = load(Genome, ref), load(Genome, qry)
    alignments = load(Alignments, chosen), load(Alignments, copies)
    steps.differences(job.folder, genomes, job.names, *alignments, job.settings)


run_job(main)
