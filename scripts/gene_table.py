"""The table of genes by genomes."""

from pathlib import Path

from colinea.genes.cohort import write_gene_matrix
from colinea.workflow.job import Job, run_job


def main(job: Job) -> None:
    folders = {name: Path(folder) for name, folder in job.params["folders"].items()}
    write_gene_matrix(job.outputs[0], folders)


run_job(main)
