import pytest
from hypothesis import given
from hypothesis import strategies as st

from colinea.errors import InputError
from colinea.io.tables import read_table, write_table


@given(st.lists(st.tuples(*[st.text("=+-@'\" \t\n1.eaé", max_size=5)] * 2), max_size=5))
def test_any_text_comes_back(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "round_trip.tsv"
    write_table(path, ["=a", "b"], rows)
    assert read_table(path) == [{"=a": a, "b": b} for a, b in rows]


def test_formulas_stay_text_while_numbers_and_strands_stay_as_they_are(tmp_path):
    cells = ["=1+1", "@x", "-2+3", "+a", "+", "-", "-1.5", -3, None, "it's"]
    write_table(tmp_path / "t.tsv", list("abcdefghij"), [cells])
    line = (tmp_path / "t.tsv").read_text().splitlines()[1]
    assert line == "'=1+1\t'@x\t'-2+3\t'+a\t+\t-\t-1.5\t-3\t\tit's"


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "empty"), ("a\tb\n1\n", "row 2 has 1 cells, not 2"), ("a\0\0\0\0b", "not text")],
)
def test_faults_are_named(tmp_path, text, message):
    (tmp_path / "t.tsv").write_text(text)
    with pytest.raises(InputError, match=f"t.tsv: .*{message}"):
        read_table(tmp_path / "t.tsv")
