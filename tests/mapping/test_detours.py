"""Hops between the copies of a repeat, with alignments that are given."""

import numpy as np
import pytest
from differences.made import alignments_of
from helpers import dna, genome, revcomp

from colinea.align.columns import Columns, Pieces
from colinea.align.table import PAIRED
from colinea.mapping.detours import straightened

LEFT, UNIT, MIDDLE, RIGHT = (dna(size, seed) for seed, size in enumerate([500, 400, 300, 500]))


def changed(text, count):
    letters = list(text)
    for place in range(20, 20 + 30 * count, 30):
        letters[place] = "CA"[text[place] == "C"]
    return "".join(letters)


def straighten(ref, qry, alignments, pieces, reverse):
    """Gapless `alignments` are (x, y, length), and `pieces` are (alignment, y, length)."""
    genomes = genome(ref), genome(revcomp(qry) if reverse else qry)
    rows = [
        (0, x, 0, len(qry) - y - length if reverse else y, reverse, [(PAIRED, length)])
        for x, y, length in alignments
    ]
    columns = Columns(alignments_of(*genomes, rows))
    origin = columns.whole.start - np.array(alignments)[:, 1]
    row, y, length = np.array(pieces).T
    found = straightened(columns, Pieces(row, origin[row] + y, origin[row] + y + length), genomes)
    columns = found.row, found.start - origin[found.row], found.end - found.start
    return sorted(map(tuple, np.column_stack(columns).tolist()), key=lambda piece: piece[1])


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize(("better_by", "hops"), [(0, False), (4, False), (6, True)])
def test_a_hop_that_splits_a_deletion_needs_five_substitutions(reverse, better_by, hops):
    other = changed(UNIT, better_by)
    ref, qry = LEFT + UNIT + MIDDLE + other + MIDDLE[::-1] + RIGHT, LEFT + other + RIGHT
    alignments = [(0, 0, 900), (1200, 500, 400), (1900, 900, 500)]
    detour = [(0, 0, 500), (1, 500, 400), (2, 900, 500)]
    expected = detour if hops else [(0, 0, 900), (2, 900, 500)]
    assert straighten(ref, qry, alignments, detour, reverse) == expected


@pytest.mark.parametrize("reverse", [False, True])
def test_a_hop_there_and_back_in_an_array_is_no_deletion_and_duplication(reverse):
    ref = LEFT + UNIT * 4 + RIGHT
    alignments = [(0, 0, len(ref)), (900, 500, 1200)]
    detour = [(0, 0, 600), (1, 600, 100), (0, 1100, 1500)]
    assert straighten(ref, ref, alignments, detour, reverse) == [(0, 0, len(ref))]


@pytest.mark.parametrize("reverse", [False, True])
def test_a_short_piece_between_two_true_deletions_stays(reverse):
    ref, qry = LEFT + UNIT + MIDDLE[:25] + UNIT[::-1] + RIGHT, LEFT + MIDDLE[:25] + RIGHT
    alignments = [(0, 0, 503), (900, 500, 25), (1325, 525, 500)]
    pieces = [(0, 0, 500), (1, 500, 25), (2, 525, 500)]
    assert straighten(ref, qry, alignments, pieces, reverse) == pieces
