"""Candidates to the map, and to the alignments that the `mapping` setting asks for."""

from dataclasses import replace

import numpy as np

from colinea.align.candidates import Candidates
from colinea.align.columns import Columns, Pieces, concatenated, joined
from colinea.align.table import LONG_GAP, Alignments
from colinea.arrays import Bools
from colinea.genome import Genome
from colinea.intervals import Intervals
from colinea.mapping.board import QRY, Board
from colinea.mapping.bridging import bridged
from colinea.mapping.placing import place
from colinea.mapping.quality import mapping_quality
from colinea.mapping.switching import switched
from colinea.mapping.table import Refined
from colinea.refine.settings import RefineSettings


def make_map(
    genomes: tuple[Genome, Genome], candidates: Candidates, settings: RefineSettings
) -> Refined:
    """Choose the pieces, move the switches between them, and bridge the long indels."""
    if not len(candidates.alignments):
        table = candidates.alignments
        table = replace(table, tally=table.tally.counted(refined_pieces=0))
        return Refined(table, table)
    columns = Columns(candidates.alignments)
    pieces = joined(place(candidates, columns, settings.min_block).pieces())
    if settings.choice == "optimal" and len(pieces.row):
        pieces = joined(switched(columns, pieces))
    pieces = columns.trimmed(pieces)

    in_map = np.bincount(pieces.row, minlength=len(candidates.nats)) > 0
    is_copy = ~in_map & (candidates.nats >= candidates.significant)
    mapq, primary = mapping_quality(candidates, in_map, is_copy)
    tally = candidates.alignments.tally.counted(refined_pieces=len(pieces.row))

    def table_of(chosen: Pieces, primary: Bools) -> Alignments:
        row = chosen.row
        return replace(columns.table(chosen), mapq=mapq[row], primary=primary[row], tally=tally)

    max_indel = candidates.max_indel
    every = np.ones_like(primary)
    table = table_of(pieces, every)
    ref_taken, qry_taken = (spans.union() for spans in table.on_axes())
    one_to_one = bridged(table, genomes, (ref_taken, qry_taken), max_indel)
    if settings.mapping == "one-to-one":
        return Refined(one_to_one, one_to_one)
    if settings.mapping == "many-to-one":
        pieces = _with_free_query(candidates, columns, pieces, in_map | is_copy, settings.min_block)
        table, qry_taken = (
            table_of(pieces, every),
            Intervals(*columns.qry.intervals(pieces)).union(),
        )
    else:
        pieces = _with_copies(columns, pieces, is_copy)
        table = table_of(pieces, primary)
    joinable = in_map[pieces.row]
    return Refined(bridged(table, genomes, (ref_taken, qry_taken), max_indel, joinable), one_to_one)


def _with_copies(columns: Columns, pieces: Pieces, is_copy: Bools) -> Pieces:
    """The copies, and the map's alignments whole but for the few bases that overshoot a junction."""
    row, whole = pieces.row, columns.whole
    start = np.where(pieces.start - whole.start[row] < LONG_GAP, pieces.start, whole.start[row])
    end = np.where(whole.end[row] - pieces.end < LONG_GAP, pieces.end, whole.end[row])
    return joined(concatenated(Pieces(row, start, end), whole.take(is_copy)))


def _with_free_query(
    candidates: Candidates, columns: Columns, pieces: Pieces, usable: Bools, min_piece: int
) -> Pieces:
    """The map, and for the rest of the query the best alignment that has it."""
    board = Board(columns, (QRY,))
    for piece in board.listed(pieces):
        board.place(piece)
    rows = np.flatnonzero(usable)
    rows = rows[np.argsort(-candidates.score[rows], kind="stable")]
    for piece in board.listed(columns.whole.take(rows)):
        for part in board.free_parts(piece):
            if part.end - part.start >= min(min_piece, piece.end - piece.start):
                board.place(part)
    return columns.trimmed(joined(board.pieces()))
