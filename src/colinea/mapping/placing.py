"""Which pieces of the candidates enter the map.

A piece that is in place is taken on its neighbours' word. One that is out of place makes
breakpoints, and must earn them with sequence that has no other home. The chains go first, the best
before the rest, and then whatever is still free gets a hearing among all its neighbours.
"""

import math
from collections.abc import Callable
from itertools import groupby

import numpy as np

from colinea.align.candidates import Candidates
from colinea.align.columns import Columns, Pieces
from colinea.align.table import LONG_GAP
from colinea.intervals import Intervals
from colinea.mapping.board import QRY, REF, Board, Facing, Piece
from colinea.mapping.evidence import weigh

#: Single-copy bases that earn a move anywhere, and one that leaves no unaligned sequence around it.
_CONVINCING, _LEAST_MOVED = 1000, 100
#: Sequence of this length is no mobile element, and earns a move although it has copies.
_LONG_REPEAT = 20_000
#: A piece is a repeat if less than this share of it is single-copy.
_SINGLE_SHARE = 0.3
#: A piece abuts its neighbour within this many bases, or within a quarter of its own length.
_ABUTS = 50
#: A neighbour on one side alone vouches across a gap of this many times the piece's length.
_SINGLE_REACH, _REPEAT_REACH = 100, 10
#: Before all chains have had their turn, it vouches across this many bases at most.
_EARLY_REACH = 2000
#: By how many nats a piece must beat chance in the room between it and its neighbour. Between
#: distant genomes most weak alignments that are in place are true.
_CHANCE_MARGIN, _DISTANT_MARGIN, _DISTANT = 12.0, 5.0, 0.2


def place(candidates: Candidates, columns: Columns, min_piece: int) -> Board:
    """The map's pieces. Where two overlap, the one that came first has kept the bases."""
    judge = _Judge(candidates, columns, min_piece)
    board, chain = judge.board, candidates.chain.tolist()
    best_first = np.lexsort((-candidates.nats, candidates.chain))
    claims = _claimed(candidates, columns).take(best_first)
    waiting = []
    claimed = board.listed(claims.take(claims.end > claims.start))
    for _, own in groupby(claimed, lambda piece: chain[piece.row]):
        waiting += _hear(board, list(own), judge.passes_early)
    _hear(board, waiting, judge.passes)
    rest = columns.whole.take(best_first[_has_free_bases(board, columns)[best_first]])
    _hear(board, board.listed(rest), judge.passes)
    return board


def _claimed(candidates: Candidates, columns: Columns) -> Pieces:
    """Each candidate's claim. An end that no other chain's candidate overlaps belongs to it too."""
    whole, claim, side = columns.whole, candidates.claim, columns.qry
    low, high = side.counts(whole.row, claim.start, claim.end)
    start = side.bases.last(low).clip(whole.start, whole.end)
    end = side.bases.first(high).clip(start, whole.end)
    has_claim = claim.length > 0
    tails = Pieces(np.tile(whole.row, 2), np.append(whole.start, end), np.append(start, whole.end))
    contested = np.zeros(len(tails.row), np.bool_)
    for side in columns.ref, columns.qry:
        twice = Intervals(side.start, side.end)[has_claim].covered(2).union()
        contested |= twice.bases_in(Intervals(*side.intervals(tails))) > 0
    contested = contested.reshape(2, -1) | ~has_claim
    return Pieces(
        whole.row,
        np.where(contested[0], start, whole.start),
        np.where(contested[1], end, whole.end),
    )


def _has_free_bases(board: Board, columns: Columns) -> np.ndarray:
    placed, free = board.pieces(), np.ones(len(columns.alignments), np.bool_)
    for side in columns.ref, columns.qry:
        spans = Intervals(side.start, side.end)
        free &= Intervals(*side.intervals(placed)).union().bases_in(spans) < spans.length
    return free


def _hear(board: Board, pieces: list[Piece], passes: Callable[[Piece], bool]) -> list[Piece]:
    """Place the free parts that pass, and give the others.

    After a turn in the order given come two along the reference, up and down, in which each piece
    that is placed can vouch for the next.
    """
    for turn in range(3):
        placed, refused = len(board.placed), []
        for piece in pieces:
            for part in board.free_parts(piece):
                if passes(part):
                    board.place(part)
                else:
                    refused.append(part)
        if len(board.placed) == placed:
            return refused
        pieces = sorted(refused, key=lambda piece: piece.spans, reverse=turn == 1)
    return pieces


class _Judge:
    """The rules. Each takes a piece whose bases are free."""

    def __init__(self, candidates: Candidates, columns: Columns, min_piece: int) -> None:
        evidence = weigh(candidates, columns)
        self.board, self.min_piece = Board(columns), min_piece
        self.columns: list[int] = (columns.whole.end - columns.whole.start).tolist()
        self.nats: list[float] = candidates.nats.tolist()
        self.significant = candidates.significant
        self.is_repeat: list[bool] = (evidence.single < _SINGLE_SHARE).tolist()
        self.cluster_single: list[float] = evidence.cluster_single.tolist()
        self.cluster_bases: list[int] = evidence.cluster_bases.tolist()
        distant = evidence.typical_divergence >= _DISTANT
        self.margin = _DISTANT_MARGIN if distant else _CHANCE_MARGIN

    def passes_early(self, piece: Piece) -> bool:
        """While many neighbours are still missing, only strong evidence counts."""
        if self._earns(piece, _CONVINCING) and 2 * (piece.end - piece.start) >= self._whole(piece):
            return True
        ref, qry = self.board.facing(piece, REF), self.board.facing(piece, QRY)
        return any(
            one.same_as(other)
            and max(one.gap, other.gap) <= _EARLY_REACH
            and self._vouches(piece, one, other)
            for one, other in zip(ref, qry, strict=True)
        )

    def passes(self, piece: Piece) -> bool:
        """Whether it is in place, contradicts nothing, or earns its breakpoints."""
        ref, qry = self.board.facing(piece, REF), self.board.facing(piece, QRY)
        if any(near.piece and near.piece.row == piece.row and not near.gap for near in ref):
            return True
        if self._is_in_place(piece, ref, qry) or self._is_in_place_on_circles(piece, ref, qry):
            return True
        if piece.end - piece.start < min(self.min_piece, self._whole(piece)):
            return False
        if self._is_loose(piece, ref, qry):
            return True
        # The rest of a terminal repeat has a home, and the assemblies merely end in other places.
        at_record_end = any(not near.piece for near in (*ref, *qry))
        if at_record_end and self._whole(piece) - (piece.end - piece.start) >= _LEAST_MOVED:
            return piece.end - piece.start >= _LONG_REPEAT
        unaligned = max(ends[0].gap + ends[1].gap for ends in (ref, qry))
        return self._earns(piece, min(max(unaligned, _LEAST_MOVED), _CONVINCING))

    def _whole(self, piece: Piece) -> int:
        return self.columns[piece.row]

    def _share(self, piece: Piece) -> float:
        return (piece.end - piece.start) / self.columns[piece.row]

    def _earns(self, piece: Piece, needed: int) -> bool:
        row, share = piece.row, self._share(piece)
        if self.nats[row] * share < self.significant:
            return False
        if self.is_repeat[row]:
            is_long = self.cluster_bases[row] * share >= _LONG_REPEAT
            return is_long and piece.end - piece.start >= _CONVINCING
        # Bases that another piece has taken had a rival, so they were not counted as single.
        return min(self.cluster_single[row], self.cluster_bases[row] * share) >= needed or (
            self.cluster_bases[row] * share >= _LONG_REPEAT
        )

    def _vouches(self, piece: Piece, ref: Facing, qry: Facing) -> bool:
        """Whether a neighbour at these distances makes the piece no chance match and no stray copy."""
        distance, shift = min(ref.gap, qry.gap), abs(ref.gap - qry.gap)
        chance = math.log((1 + distance) * (1 + shift))
        if self.nats[piece.row] * self._share(piece) < chance + self.margin:
            return False
        abuts = distance <= max(
            _ABUTS, min(piece.end - piece.start, self.cluster_bases[piece.row] // 4)
        )
        return abuts or shift < LONG_GAP or not self.is_repeat[piece.row]

    def _is_in_place(self, piece: Piece, ref: list[Facing], qry: list[Facing]) -> bool:
        """Whether it has the same neighbours in both genomes, as it lies or turned round."""
        length = piece.end - piece.start
        reach = length * (_REPEAT_REACH if self.is_repeat[piece.row] else _SINGLE_REACH)
        straight = [pair for pair in zip(ref, qry, strict=True) if pair[0].same_as(pair[1])]
        for one, other in straight:
            near_enough = len(straight) == 2 or max(one.gap, other.gap) <= reach
            if near_enough and self._vouches(piece, one, other):
                return True
        turned = [pair for pair in zip(ref, qry[::-1], strict=True) if pair[0].same_as(pair[1])]
        if len(turned) < 2 or length < self.min_piece:
            return False
        # A repeat that is turned round must fill its place. Else it is another copy, inserted near.
        room = max(_ABUTS, length // 4) if self.is_repeat[piece.row] else 10 * length
        fitting = [pair for pair in turned if max(pair[0].gap, pair[1].gap) <= room]
        return len(fitting) > self.is_repeat[piece.row] and any(
            self._vouches(piece, *pair) for pair in fitting
        )

    def _is_in_place_on_circles(self, piece: Piece, ref: list[Facing], qry: list[Facing]) -> bool:
        """The same across an origin. A record that is not marked as a circle must abut there."""
        if all(near.piece for near in (*ref, *qry)):
            return False
        around = []
        for genome, straight in (REF, ref), (QRY, qry):
            marked = self.board.records[genome].circular[piece.records[genome]]
            ends = zip(self.board.facing(piece, genome, around=True), straight, strict=True)
            around.append([far if marked or far.gap <= _ABUTS else near for far, near in ends])
        return self._is_in_place(piece, *around)

    def _is_loose(self, piece: Piece, ref: list[Facing], qry: list[Facing]) -> bool:
        """Whether it lies where records end, as a contig does, and so makes no breakpoint."""
        if self.nats[piece.row] * self._share(piece) < self.significant:
            return False
        if not any(near.piece for near in (*ref, *qry)):
            return True
        # A repeat in the midst of other sequence that aligns nowhere is not placed by itself.
        reach = max(piece.end - piece.start, _ABUTS) if self.is_repeat[piece.row] else math.inf
        ends_loose = all(
            any(not near.piece and near.gap <= reach for near in end)
            for end in zip(ref, qry, strict=True)
        )
        return ends_loose and not (self._joined(ref, QRY) or self._joined(qry, REF))

    def _joined(self, neighbours: list[Facing], genome: int) -> bool:
        """Whether these two neighbours face each other in `genome`."""
        one, other = neighbours
        return bool(one.piece and self.board.facing(one.piece, genome)[one.end].same_as(other))
