import pytest

from colinea.figures.text import fitted, width_of
from colinea.figures.words import length_text, listed, percent_text, short_names


def test_names_are_shortened_only_where_they_stay_distinct():
    names = ["gi|1|ref|NC_1.1|", "NODE_7_length_98_cov_5.1", "gb|X|", "X", "a|b"]
    assert short_names(names) == ["NC_1.1", "NODE_7", "gb|X|", "X", "a|b"]


@pytest.mark.parametrize(
    ("share", "text"),
    [(1, "100%"), (0, "0%"), (0.97154, "97.15%"), (0.999987, "99.999%"), (1e-6, "<0.01%")],
)
def test_a_share_is_never_rounded_to_all_or_nothing(share, text):
    assert percent_text(share) == text


def test_lengths_and_lists():
    assert [length_text(n) for n in (999, 12_340, 4_639_675)] == ["999 bp", "12.3 kb", "4.64 Mb"]
    assert [listed(list("abc"[:n])) for n in range(4)] == ["", "a", "a and b", "a, b and c"]


def test_a_long_name_keeps_both_ends():
    text = fitted("scaffold_" + "W" * 300 + "_17", 7, 80)
    assert text.startswith("sca")
    assert text.endswith("_17")
    assert 60 < width_of(text, 7) <= 80
