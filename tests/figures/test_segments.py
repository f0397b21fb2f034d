import numpy as np
import pytest
from drawn import pair_of
from hypothesis import given
from hypothesis import strategies as st

from colinea.differences.layout import Layout
from colinea.figures.windows import measure_windows
from colinea.geometry.axis import Axis, arranged, place
from colinea.geometry.segments import traced, whole

cigars = st.lists(st.tuples(st.integers(1, 9), st.sampled_from("=XID")), max_size=12).map(
    lambda ops: "2=" + "".join(f"{length}{letter}" for length, letter in ops) + "1="
)


def columns_of(cigar):
    """A CIGAR whose lengths are single digits, with a letter for each column."""
    return "".join(
        int(length) * letter for length, letter in zip(cigar[::2], cigar[1::2], strict=True)
    )


def paired_bases(x, y, strand, cigar):
    columns = columns_of(cigar)
    step = 1 if strand == "+" else -1
    y += 0 if strand == "+" else len(columns) - columns.count("D") - 1
    for letter in columns:
        if letter in "=X":
            yield x, y
        x, y = x + (letter != "I"), y + step * (letter != "D")


@given(cigars, st.sampled_from("+-"), st.integers(0, 149), st.booleans(), st.integers(0, 60))
def test_lines_pass_through_every_paired_base_however_the_query_is_turned(
    cigar, strand, origin, flipped, low
):
    alignments = pair_of({"r": 150}, {"q": 150}, [("r", 7, "q", 11, strand, cigar)]).alignments
    zero = np.zeros(1, np.int64)
    layout = Layout(zero, np.array([flipped]), np.array([origin]), zero, zero)
    x_axis = Axis.window("A", alignments.ref_records, 0, low, low + 40)
    y_axis = arranged(Axis.of("B", alignments.qry_records), layout)
    lines = place(traced(alignments, whole(alignments), step=10, min_gap=1), x_axis, y_axis)

    drawn = [
        (x0 + i, y0 - 1 - i if reverse else y0 + i)
        for x0, x1, y0, reverse in zip(lines.x0, lines.x1, lines.y0, lines.reverse, strict=True)
        for i in range(x1 - x0)
    ]
    order = [*range(origin, 150), *range(origin)][:: -1 if flipped else 1]
    paired = paired_bases(7, 11, strand, cigar)
    assert sorted(drawn) == [(x, order.index(y)) for x, y in paired if low <= x < low + 40]


def test_pieces_have_their_own_identity_and_short_gaps_do_not_cut_them():
    row = ("r", 0, "q", 0, "+", "100=40=10X2I48=2D500D100=")
    alignments = pair_of({"r": 800}, {"q": 300}, [row]).alignments
    pieces = traced(alignments, whole(alignments), step=100, min_gap=50)
    assert pieces.ref_start.tolist() == [0, 100, 700]
    assert pieces.identity.tolist() == [1, 0.88, 1]


@given(cigars, st.integers(0, 30))
def test_windows_agree_with_counting_column_by_column(cigar, low):
    rows = [("r", 20, "q", 0, "+", cigar), ("other", 0, "q", 150, "+", "9=1X2I9=")]
    pair = pair_of({"other": 50, "r": 200}, {"q": 200}, rows)
    axis = Axis.window("A", pair.alignments.ref_records, 1, low, low + 100)
    windows = measure_windows(pair.alignments, pair.identity, axis)

    at, letters = 20, [""] * 5
    for letter in columns_of(cigar):
        at += letter != "I"
        if low <= at - 1 < low + 100:
            letters[(at - 1 - low) // 20] += letter
    for i, own in enumerate(letters):
        bases = len(own) - own.count("I")
        assert windows.aligned[i] == pytest.approx(bases / 20)
        if bases:
            assert windows.identity[i] == pytest.approx(own.count("=") / len(own))
            assert windows.mismatches[i] == pytest.approx(1000 * own.count("X") / bases)
        else:
            assert np.isnan(windows.identity[i])


def test_an_indel_counts_once_in_the_window_where_it_starts():
    pair = pair_of({"r": 60}, {"q": 60}, [("r", 0, "q", 0, "+", "5=3I10=10D35=")])
    windows = measure_windows(
        pair.alignments, pair.identity, Axis.of("A", pair.alignments.ref_records)
    )
    assert windows.indels.tolist() == [100, 0, 0]
