"""The multiple alignment format (MAF), with two rows an alignment."""

from collections.abc import Iterator

import numpy as np

from colinea.align.table import DELETION, INSERTION, Alignments
from colinea.exports.rows import rows_of
from colinea.genome import SEPARATOR, Genome, decode


def maf_text(alignments: Alignments, ref: Genome, qry: Genome) -> Iterator[bytes]:
    """The file's pieces: a paragraph per alignment, with the reference's row first."""
    yield b"##maf version=1\n\n"
    for row in rows_of(alignments):
        yield f"a score={row.matches}\n".encode()
        for side, genome, gap in ((row.ref, ref, INSERTION), (row.qry, qry, DELETION)):
            has_base = (row.op != gap).repeat(row.op_length)
            # A separator decodes to a dash.
            columns = np.full(len(has_base), SEPARATOR, np.uint8)
            columns[has_base] = side.codes(genome)
            place = f"{side.strand_start} {side.span} {side.strand} {side.record_length}"
            yield from (f"s {side.name} {place} ".encode(), decode(columns).encode(), b"\n")
        yield b"\n"
