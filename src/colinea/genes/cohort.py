"""The table of genes by genomes."""

from collections.abc import Mapping
from pathlib import Path

from colinea.errors import InputError
from colinea.genes.names import STATUSES
from colinea.genes.table import read_genes
from colinea.io.tables import write_table

COLUMNS = ("gene", "name", "product")


def write_gene_matrix(path: Path, folders: Mapping[str, Path]) -> None:
    """Each gene's status in each query. `folders` has one reference's pairs, by query."""
    described: list[tuple[str, str, str]] = []
    # A byte for each cell, since a cohort may have thousands of genomes.
    columns: list[bytes] = []
    for folder in folders.values():
        genes = read_genes(folder)
        if not columns:
            described = [(gene.id, gene.name, gene.product) for gene in genes]
        elif [gene.id for gene in genes] != [gene[0] for gene in described]:
            raise InputError(
                f"{folder}: its genes are not those of the reference's other pairs; "
                "delete its genes.tsv and run again"
            )
        columns.append(bytes(STATUSES.index(gene.status) for gene in genes))
    rows = (
        (*gene, *(STATUSES[column[row]] for column in columns))
        for row, gene in enumerate(described)
    )
    write_table(path, [*COLUMNS, *folders], rows)
