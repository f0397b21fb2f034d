from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from colinea.chain.lcs import longest_common_subsequence
from colinea.errors import UsageError


def full_table_length(first, second):
    row = [0] * (len(second) + 1)
    for a in first:
        above, row = row, [0]
        for j, b in enumerate(second):
            row.append(above[j] + 1 if a == b else max(above[j + 1], row[j]))
    return row[-1]


@given(st.text("ACGT", max_size=30), st.text("ACN", max_size=30))
def test_equals_the_full_table(first, second):
    x, y = longest_common_subsequence(first, second)
    assert [first[i] for i in x] == [second[j] for j in y]
    assert all(a < b for positions in (x, y) for a, b in pairwise(positions))
    assert len(x) == full_table_length(first, second)


def test_any_hashable_items():
    x, y = longest_common_subsequence(["dnaA", "recF", "gyrB"], ["gyrB", "dnaA", "recF"])
    assert (x.tolist(), y.tolist()) == ([0, 1], [1, 2])


def test_too_many_pairs_are_refused():
    with pytest.raises(UsageError, match="10,000,000,000 pairs of equal items; raise max_matches"):
        longest_common_subsequence("A" * 100_000, "A" * 100_000)
