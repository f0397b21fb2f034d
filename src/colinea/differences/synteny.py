"""Syntenic blocks, without the stray alignments that would pass for rearrangements.

A one-to-one map pairs whatever it can: the wrong copy of a repeat, or two scraps of unrelated
islands. Such an alignment is out of place, yet nothing moved.
"""

import numpy as np

from colinea.align.table import Alignments
from colinea.arrays import Bools, Ints
from colinea.differences.blocks import FREE, Blocks, joined, outermost_rows, separate_blocks

#: The usual lower limit of a structural variant.
STRUCTURAL_LENGTH = 50
#: A unique block of this length is believed even amid unaligned sequence.
CONVINCING_LENGTH = 1000
#: A shorter block that is also found elsewhere says nothing of a move.
SHORT_REPEAT = 400
#: Another alignment is a rival for a block's bases if it holds this share of them.
RIVAL_SHARE = 0.8
#: A rival this many times as long as the block shows where those bases belong.
LONGER_RIVAL = 1.5
#: A block that is less than one part in this many of any alignment is a scrap of a repeat.
SCRAP = 4


def syntenic_blocks(
    alignments: Alignments, copies: Alignments, min_length: int = STRUCTURAL_LENGTH
) -> Blocks:
    """The blocks of `alignments`, which were chosen from among `copies`.

    Strays go in rounds of growing size, so the pieces that small ones had parted are whole again
    before they are judged.
    """
    blocks = joined(separate_blocks(alignments, outermost_rows(alignments)))
    limit = min_length
    while len(suspects := _out_of_place(blocks)):
        small = suspects[blocks.weight[suspects] < limit]
        stray = blocks.weight[small] < min_length
        if len(small):
            stray |= _is_stray(blocks, small, copies)
        if stray.any():
            kept = np.ones(len(blocks), np.bool_)
            kept[small[stray]] = False
            rows = blocks.rows[kept.repeat(np.diff(blocks.offsets))]
            blocks = joined(separate_blocks(alignments, rows))
        elif len(small) == len(suspects):
            break
        limit = min(2 * limit, 2**62)
    return blocks


def _out_of_place(blocks: Blocks) -> Ints:
    """The blocks that have a broken end or face one."""
    broken = np.append(blocks.broken(), False)
    involved = broken[:-1] | broken[blocks.ref.links] | broken[blocks.qry.links]
    return np.flatnonzero(_either_end(involved))


def _either_end(flags: Bools) -> Bools:
    either: Bools = flags[0::2] | flags[1::2]
    return either


def _is_stray(blocks: Blocks, suspects: Ints, copies: Alignments) -> Bools:
    ref, qry = blocks.ref, blocks.qry
    ref_isolated, qry_isolated = (
        (side.gaps.length.reshape(-1, 2).sum(axis=1) > blocks.weight)[suspects]
        for side in (ref, qry)
    )
    # Inverted in place: each end faces in the query what the other end faces in the reference.
    swapped = ref.links.reshape(-1, 2)[:, ::-1].ravel() == qry.links
    inverted = ~_either_end(~swapped)[suspects]
    terminal = _either_end((ref.links == FREE) | (qry.links == FREE))[suspects]
    repeated, outdone = _rivals(blocks, suspects, copies)
    short = blocks.weight[suspects] < SHORT_REPEAT
    doubtful = repeated | (blocks.weight[suspects] < CONVINCING_LENGTH)
    stray: Bools = np.where(
        inverted,
        doubtful & ref_isolated & qry_isolated,
        outdone | (doubtful & (ref_isolated | qry_isolated)) | (repeated & (terminal | short)),
    )
    return stray


def _rivals(blocks: Blocks, suspects: Ints, copies: Alignments) -> tuple[Bools, Bools]:
    """Which blocks have a rival in either genome, and which have one that is clearly longer."""
    repeated, outdone = np.zeros((2, len(suspects)), np.bool_)
    mine = blocks.ref.spans[suspects], blocks.qry.spans[suspects]
    theirs = copies.on_axes()
    for here, there in (0, 1), (1, 0):
        block, copy, shared = mine[here].overlaps(theirs[here])
        length, copy_length = mine[here].length[block], theirs[here].length[copy]
        own = (
            (copies.reverse[copy] == blocks.qry.reverse[suspects][block])
            & (theirs[there].start[copy] < mine[there].end[block])
            & (theirs[there].end[copy] > mine[there].start[block])
        )
        rival = (shared >= RIVAL_SHARE * length) & (~own | (copy_length >= SCRAP * length))
        repeated[block[rival]] = True
        outdone[block[rival & (copy_length >= LONGER_RIVAL * length)]] = True
    return repeated, outdone
