"""A pair's alignments in the formats of other tools."""

from pathlib import Path

from colinea.exports.write import write_exports
from colinea.formats.paf import read_paf
from colinea.genome import Genome
from colinea.io.store import load
from colinea.workflow.job import Job, run_job


def main(job: Job, ref: Path, qry: Path, alignments: Path) -> None:
    genomes = load(Genome, ref), load(Genome, qry)
    table = read_paf(alignments, records=(genomes[0].records, genomes[1].records))
    write_exports(job.folder, *genomes, table, job.settings.exports, job.names)


run_job(main)
