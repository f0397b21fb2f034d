"""Matches and mismatches, read off the genomes for alignments whose pairs are all `M`.

Such a CIGAR has a tenth of the operations, so the stages keep to it until the map is made.
"""

from dataclasses import replace

import numpy as np

from colinea import strands
from colinea.align import _spell
from colinea.align.columns import Columns, Pieces
from colinea.align.table import DELETION, INSERTION, Alignments
from colinea.arrays import Ints, offsets_of
from colinea.genome import Genome
from colinea.parallel import map_threads, tasks_of

_TASK_BASES = 1 << 19


def spelled(table: Alignments, genomes: tuple[Genome, Genome], threads: int = 1) -> Alignments:
    """The alignments with `=` and `X` in place of `M`."""
    sizes = np.diff(table.offsets)
    x, y = (
        np.repeat(start - done[table.offsets[:-1]], sizes) + done[:-1]
        for start, absent in zip(_starts(table), (INSERTION, DELETION), strict=True)
        for done in [offsets_of(table.op_length * (table.op != absent))]
    )
    counts, tasks = np.empty(len(x), np.int64), tasks_of(table.op_length, _TASK_BASES)
    codes, columns = (genomes[0].codes, genomes[1].codes), (x, y, table.op, table.op_length, counts)

    def run(task: slice, *out: np.ndarray) -> None:
        _spell.spell(*codes, *(column[task] for column in columns), *out)  # type: ignore[arg-type]

    map_threads(run, tasks, threads)
    places = offsets_of(counts)
    op, length = np.empty(places[-1], np.uint8), np.empty(places[-1], np.int64)
    map_threads(lambda t: run(t, op[places[t.start] :], length[places[t.start] :]), tasks, threads)
    return replace(table, offsets=places[table.offsets], op=op, op_length=length)


def trimmed(columns: Columns, pieces: Pieces, genomes: tuple[Genome, Genome]) -> Pieces:
    """The pieces that hold a match, cut back to their first and last one."""
    table = columns.table(pieces)
    starts = np.column_stack(_starts(table))
    spans = np.column_stack([table.ref_end - table.ref_start, table.qry_end - table.qry_start])
    head, tail = (
        _spell.unmatched_ends(
            genomes[0].codes, genomes[1].codes, at, table.offsets, table.op, table.op_length, way
        )
        for at, way in ((starts, 1), (starts + spans, -1))
    )
    pieces = Pieces(pieces.row, pieces.start + head, pieces.end - tail)
    return pieces.take(pieces.start < pieces.end)


def _starts(table: Alignments) -> tuple[Ints, Ints]:
    """The x and y of each row's first column."""
    span = table.qry_end - table.qry_start
    y = strands.to_two_strand(table.qry_records, table.qry, table.qry_start, span, table.reverse)
    return table.ref_records.starts[table.ref] + table.ref_start, y
