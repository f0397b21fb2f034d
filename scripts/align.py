"""Base-level alignments of the chains, repeat copies included."""

from pathlib import Path

from colinea.chain.table import Chaining
from colinea.genome import Genome
from colinea.io.store import load, save
from colinea.pipeline import align_stage
from colinea.workflow.job import Job, run_job


def main(job: Job, ref: Path, qry: Path, chains: Path) -> None:
    genomes = load(Genome, ref), load(Genome, qry)
    copies = align_stage(*genomes, load(Chaining, chains), job.settings.align, job.threads)
    save(copies, job.outputs[0])


run_job(main)
