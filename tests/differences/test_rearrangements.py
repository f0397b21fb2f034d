from itertools import pairwise

import pytest
from differences.made import pieces, written
from hypothesis import assume, given
from hypothesis import strategies as st

from colinea.differences.blocks import syntenic_blocks
from colinea.differences.circles import close_circles, count_breakpoints
from colinea.differences.moves import find_moves

K = 1000
SIZES = {"m": 2 * K, "n": 3 * K, "s": 300, "t": 40, "N": 100, "L": 100 * K}


@pytest.fixture
def compare(tmp_path):
    def run(ref_plan, qry_plan, **options):
        return written(tmp_path, *pieces(ref_plan, qry_plan, **SIZES), **options)

    return run


@pytest.mark.parametrize(
    ("ref", "qry"),
    [
        ("A B C", "A B C"),
        ("A B C", "-C -B -A"),
        ("A B C", "C A B"),
        ("A B C", "-A -C -B"),
        ("A B C D", "C | -A | D | -B"),
        ("A B C D", "B C | D A"),
        ("A B C D", "-A -D | C"),
        ("C | -A | B", "A B C"),
        ("A B | C D | E", "-C -B | A | D E"),
        ("A m B", "A | B"),
        ("A B", "A B | P"),
        ("A m B", "A m | m' B"),
        ("A m B", "A N B"),
        ("A B", "A N B"),
    ],
)
def test_what_is_no_event(compare, ref, qry):
    result = compare(ref, qry)
    assert result.events() == []
    assert result.summary["breakpoints"] == 0


@pytest.mark.parametrize(
    ("ref", "qry", "events"),
    [
        ("A m B", "A -m B", [("inversion", 10, 12)]),
        ("A m B", "-B m -A", [("inversion", 10, 12)]),
        ("A L B", "A -L B", [("inversion", 10, 110)]),
        ("A m", "A -m", [("inversion", 10, 12)]),
        ("A m B C", "C A -m B", [("inversion", 10, 12)]),
        ("A m n B", "A -m -n B", [("inversion", 10, 12), ("inversion", 12, 15)]),
        ("A m B n C", "A -n B -m C", [("inversion", 10, 25), ("inversion", 12, 22)]),
        ("A B C D L", "A -D | C | -B L", [("inversion", 10, 40)]),
        ("A B m C L", "A -C -B L", [("inversion", 10, 32), ("deletion", 20, 22)]),
        ("A B C L", "A -C m -B L", [("inversion", 10, 30), ("insertion", 20, 20)]),
        ("A m B C", "A B m C", [("translocation", 10, 12)]),
        ("A B m C", "A -m B C", [("translocation", 20, 22)]),
        ("A m B | C D", "A B | C m D", [("translocation", 10, 12)]),
        ("A m B | C", "A B | C m", [("translocation", 10, 12)]),
        ("A m B | C D", "A | B | C m D", [("translocation", 10, 12)]),
        ("A m s n L C", "A L m -s n C", [("translocation", 10, 15.3), ("inversion", 12, 12.3)]),
        ("A m B C D L", "A B -D m -C L", [("translocation", 10, 12), ("inversion", 22, 42)]),
        (
            "A m B s n C L",
            "A B C m L",
            [("translocation", 10, 12), ("deletion", 22, 25.3)],
        ),
        ("A B", "A m B", [("insertion", 10, 10)]),
        ("A m B", "A B", [("deletion", 10, 12)]),
        ("A m B", "A X B", [("replacement", 10, 12)]),
        ("A X B", "A Y B", [("replacement", 10, 20)]),
        ("A t B", "A X B", [("insertion", 10, 10.04)]),
        ("A X m B", "A Y -m B", [("inversion", 20, 22)]),
        ("A m B | C n D", "A n B | C m D", [("translocation", 10, 12), ("translocation", 10, 13)]),
        ("L m | P n", "L n | P m", [("translocation", 100, 102), ("translocation", 10, 13)]),
        ("A m B C", "A m B m' C", [("duplication", 10, 12)]),
        ("A m B", "A m m' B", [("duplication", 10, 12)]),
        ("A m B m' C", "A m B C", [("deletion", 22, 24)]),
    ],
)
def test_each_event_is_listed_once(compare, ref, qry, events):
    # Left alignment moves an indel by the few bases that chance allows.
    found = [(kind, round(a, -1), round(b, -1)) for kind, a, b in compare(ref, qry).events()]
    assert found == [(kind, round(a * K), round(b * K)) for kind, a, b in events]


def test_arms_are_exchanged_though_an_inversion_shares_the_breakpoint(compare):
    result = compare("L B m | P C", "L C | P -B m")
    assert result.events("id type length partner") == [
        ("sv1", "inversion", 10 * K, ""),
        ("sv2", "translocation", 12 * K, "sv3"),
        ("sv3", "translocation", 10 * K, "sv2"),
    ]


def test_both_genomes_coordinates_and_the_strands(compare):
    columns = "type ref ref_start ref_end qry qry_start qry_end strand length inverted"
    result = compare("A m B n C | D E", "-C -n m' -B -A | D -m E")
    assert result.events(columns) == [
        ("duplication", "r0", 10 * K, 12 * K, "r0", 13 * K, 15 * K, "+", 2 * K, "yes"),
        ("translocation", "r0", 10 * K, 12 * K, "r1", 10 * K, 12 * K, "-", 2 * K, "yes"),
    ]
    assert result.summary["breakpoints"] == 3


def test_an_inversion_across_the_origin_is_one_event_shown_by_its_longer_part(compare):
    result = compare("n A L B m", "L B -n -m A")
    columns = "type ref_start ref_end qry_start qry_end length"
    assert result.events(columns) == [("inversion", 0, 3 * K, 110 * K, 115 * K, 5 * K)]
    assert result.summary["breakpoints"] == 2


def test_blocks_run_through_indels_and_say_what_they_are_part_of(compare):
    result = compare("A n B m C", "A B -m C")
    assert result.table("blocks", "ref_start ref_end strand type alignments identity") == [
        (0, 23 * K, "+", "syntenic", 2, "1.0"),
        (23 * K, 25 * K, "-", "inversion", 1, "1.0"),
        (25 * K, 35 * K, "+", "syntenic", 1, "1.0"),
    ]


def test_a_longer_minimum_shortens_the_table_but_not_the_count_of_indels(compare):
    result = compare("A s B C m D", "A B n C -m D", min_event_length=2500)
    assert result.events("type length") == [("insertion", 3 * K)]
    counts = [result.summary[key] for key in ("deletions", "large_deletions", "inversions")]
    assert counts == [1, 0, 0]


def signed(piece):
    return f"{'-' * (piece < 0)}p{abs(piece)}"


def flipped(run):
    return [-piece for piece in reversed(run)]


@given(st.permutations(range(1, 7)), st.lists(st.sampled_from([1, -1]), min_size=6, max_size=6))
def test_any_shuffle_is_explained_in_no_more_steps_than_it_has_breakpoints(order, signs):
    qry = " ".join(signed(piece * sign) for piece, sign in zip(order, signs, strict=True))
    sizes = {f"p{i}": 1000 + 30 * i for i in range(1, 7)}
    blocks = syntenic_blocks(pieces(" ".join(sizes), qry, **sizes)[2])
    breakpoints = count_breakpoints(*close_circles(blocks))
    assert bool(breakpoints) <= len(find_moves(blocks)) <= breakpoints


@given(
    kind=st.sampled_from(["inversion", "translocation"]),
    inverted=st.booleans(),
    origin=st.sampled_from([0, 1, 4, 7, 10]),
    data=st.data(),
)
def test_an_event_is_the_same_however_the_circle_is_opened_cut_and_turned(
    kind, inverted, origin, data
):
    """Pieces 4 and 5 are the event. No record ends at one of its breakpoints."""
    event = flipped([4, 5]) if inverted or kind == "inversion" else [4, 5]
    order = [1, 2, 3, 6, 7, 8, 9, 10, 11, 12]
    order[(at := 3 if kind == "inversion" else 7) : at] = event
    edges = [0, *sorted(data.draw(st.sets(st.sampled_from([1, 6, at + 1, 10])))), 12]
    # Cut in the same place in both genomes, the event's halves have nothing to join them.
    assume(origin != 4 or at + 1 not in edges)
    contigs = [order[start:end] for start, end in pairwise(edges)]
    contigs = [flipped(c) if data.draw(st.booleans()) else c for c in contigs]
    sizes = {f"p{i}": 1000 if i in (4, 5) else 1500 for i in range(1, 13)}
    names = list(sizes)
    ref = " ".join(names[origin:] + names[:origin])
    qry = " | ".join(" ".join(map(signed, contig)) for contig in contigs)
    blocks = syntenic_blocks(pieces(ref, qry, **sizes)[2])
    moves = find_moves(blocks)
    assert [(move.type, blocks.weight[move.blocks].sum()) for move in moves] == [(kind, 2000)]
