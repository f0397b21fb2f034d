import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from colinea.exports._numbers import join_numbers


@given(st.lists(st.integers(-(2**63) + 1, 2**63 - 1)), st.text("=X\t\n", min_size=1))
def test_numbers_read_as_python_writes_them(values, suffixes):
    expected = "".join(f"{value}{suffixes[i % len(suffixes)]}" for i, value in enumerate(values))
    assert join_numbers(np.array(values, np.int64), suffixes.encode()).decode() == expected
