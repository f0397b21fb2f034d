from hypothesis import given
from hypothesis import strategies as st

from colinea.differences.intervals import Intervals
from colinea.genome import PADDING, Records

position = st.integers(PADDING, PADDING + 30)
spans = st.lists(st.tuples(position, position).map(sorted), max_size=6).map(Intervals.of_spans)


def members(intervals):
    return [set(range(a, b)) for a, b in zip(intervals.start, intervals.end, strict=True)]


def positions(intervals):
    return set().union(*members(intervals))


@given(spans, spans)
def test_against_sets_of_positions(one, other):
    united, records = one.union(), Records.of(["b", "a"], [20, 12])
    assert positions(one.union(other)) == positions(one) | positions(other)
    assert positions(one.complement(records)) == (
        positions(Intervals.of_records(records)) - positions(one)
    )
    assert united.bases_in(other).tolist() == [len(positions(one) & m) for m in members(other)]
    assert {row for row in zip(*united.overlaps(other), strict=True) if row[2]} == {
        (i, j, len(a & b))
        for i, a in enumerate(members(united))
        for j, b in enumerate(members(other))
        if a & b
    }
