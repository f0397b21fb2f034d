"""The one reader of genomes, which every entry point uses."""

import os
from dataclasses import replace

from colinea.genome import Genome
from colinea.io.fasta import parse_fasta
from colinea.io.source import AnyPath, open_source
from colinea.parallel import map_threads


def read_genome(path: AnyPath, *, checksum: bool = True) -> Genome:
    """Read a genome from a file, a pipe or "-". Without `checksum`, its `sha256` is left empty."""
    with open_source(path, checksum=checksum) as source:
        genome = parse_fasta(source.chunks, source.label, source.size)
        sha256 = source.digest.hexdigest() if checksum else ""
        return replace(genome, source=source.name, sha256=sha256)


def read_pair(
    ref: AnyPath, qry: AnyPath, threads: int = 1, *, checksum: bool = True
) -> tuple[Genome, Genome]:
    """Read two genomes, side by side if `threads` allows. A path given twice is read once."""
    paths = list(dict.fromkeys(map(os.fspath, (ref, qry))))
    genomes = map_threads(lambda path: read_genome(path, checksum=checksum), paths, threads)
    return genomes[0], genomes[-1]
