"""The alignments that the mapping keeps, as PAF and as columns."""

from pathlib import Path

from colinea.align.table import Alignments
from colinea.genome import Genome
from colinea.io.store import load, save
from colinea.pair import steps
from colinea.workflow.job import Job, run_job


def main(job: Job, ref: Path, qry: Path, copies: Path) -> None:
    genomes = load(Genome, ref), load(Genome, qry)
    chosen = steps.refine(job.folder, genomes, load(Alignments, copies), job.settings, job.threads)
    save(chosen, job.outputs[0])


run_job(main)
