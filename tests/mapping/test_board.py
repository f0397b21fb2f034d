"""The board, against placing one column at a time."""

import numpy as np
from alignment_checks import columns
from drawn import pair_of
from hypothesis import given
from hypothesis import strategies as st

from colinea.align.columns import Columns
from colinea.mapping._board import Board

lengths = st.sampled_from([1, 30, 700])
gaps = st.lists(st.tuples(st.integers(1, 9), st.sampled_from("ID"), lengths), max_size=3)
cigars = st.builds(
    lambda n, more: f"{n}M" + "".join(f"{k}{op}{m}M" for k, op, m in more), lengths, gaps
)
starts = st.integers(0, 2500)
rows = st.tuples(st.just("r"), starts, st.just("q"), starts, st.sampled_from("+-"), cigars)


@given(st.lists(rows, min_size=1, max_size=8), st.booleans())
def test_each_row_gets_the_pairs_that_earlier_ones_left(drawn, query_only):
    table = pair_of({"r": 6000}, {"q": 6000}, drawn).alignments
    whole = Columns(table).whole
    board = Board(Columns(table), query_only)
    board.fill(np.column_stack(whole), 0)
    placed, taken = board.placed_pieces().tolist(), (set(), set())
    for row in range(len(table)):
        own, first = columns(table, row), whole.start[row]
        got = [c for r, start, end in placed if r == row for c in own[start - first : end - first]]
        free = [(x, y) for op, x, y in own if op == "M" and x not in taken[0] and y not in taken[1]]
        assert [(x, y) for op, x, y in got if op == "M"] == free
        assert not any(x in taken[0] or y in taken[1] for _, x, y in got)
        taken[0].update(x for _, x, _ in got if x is not None and not query_only)
        taken[1].update(y for _, _, y in got if y is not None)
