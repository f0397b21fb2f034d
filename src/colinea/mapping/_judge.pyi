from colinea.arrays import Ints
from colinea.mapping._board import Board
from colinea.mapping.evidence import Evidence

class Judge:
    def __init__(self, board: Board, evidence: Evidence, min_piece: int) -> None: ...
    def hear(self, pieces: Ints, bounds: Ints, early: bool) -> Ints: ...
