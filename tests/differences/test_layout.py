from dataclasses import replace

import numpy as np
import pytest
from differences.made import pieces

from colinea.differences.layout import place_records
from colinea.differences.reorient import reoriented

SIZES = {"m": 2000, "s": 300, "L": 100_000}


@pytest.mark.parametrize(
    ("qry", "reverse", "origin"),
    [
        ("A m B", False, 0),
        ("-B -m -A", True, 0),
        ("m B A", False, 12_000),
        ("-m -A -B", True, 12_000),
        ("B A m", False, 10_000),
    ],
)
def test_a_turned_circle_is_turned_back(qry, reverse, origin):
    ref, qry, alignments, _ = pieces("A m B", qry, **SIZES)
    layout = place_records(alignments)
    assert (layout.reverse[0], layout.origin[0], layout.ref_start[0]) == (reverse, origin, 0)
    assert next(reoriented(qry, layout)).sequence(0) == ref.sequence(0)


def test_the_origin_allows_for_an_unaligned_start():
    layout = place_records(pieces("s A B", "B m A", **SIZES)[2])
    assert layout.origin.tolist() == [12_000 - 300]


def test_a_large_inversion_does_not_turn_the_record():
    assert place_records(pieces("A L B", "A -L B", **SIZES)[2]).reverse.tolist() == [False]
    assert place_records(pieces("A L B", "-B L -A", **SIZES)[2]).reverse.tolist() == [True]


def test_nor_does_it_when_a_scrap_of_one_end_has_moved():
    alignments = pieces("A L B s", "A s -L B", L=100_000, s=1500)[2]
    assert place_records(alignments).reverse.tolist() == [False]


def test_contigs_are_ordered_and_oriented_and_the_unplaced_come_last():
    ref, qry, alignments, _ = pieces("A B | C D", "X | -D | B | C | -A")
    layout = place_records(alignments)
    assert layout.ref.tolist() == [-1, 1, 0, 1, 0]
    (turned,) = reoriented(qry, layout)
    assert turned.records.names == ("r4", "r2", "r3", "r1", "r0")
    texts = [turned.sequence(record) for record in range(5)]
    assert "".join(texts) == ref.sequence(0) + ref.sequence(1) + qry.sequence(0)


def test_a_contig_across_the_origin_is_placed_by_its_longer_part_and_not_rotated():
    layout = place_records(pieces("m B L", "L m | B", **SIZES)[2])
    assert layout.origin.tolist() == [0, 0]
    assert layout.order.tolist() == [1, 0]


def test_a_record_marked_circular_is_rotated_however_little_aligns():
    alignments = pieces("A L B", "B A", **SIZES)[2]
    assert place_records(alignments).origin.tolist() == [0]
    marked = replace(alignments.qry_records, circular=np.array([True]))
    assert place_records(replace(alignments, qry_records=marked)).origin.tolist() == [10_000]


def test_repeat_copies_do_not_change_the_layout():
    *_, alignments, copies = pieces("m A m' B", "-m' -A -m -B", **SIZES)
    for table in alignments, copies:
        layout = place_records(table)
        assert (layout.reverse[0], layout.origin[0]) == (True, 14_000)


def test_lower_case_follows_its_bases():
    _, qry, alignments, _ = pieces("A B", "-A -B")
    start = qry.records.starts[0]
    qry = replace(qry, masked=start + np.array([[5, 8], [9990, 10_020]]))
    (turned,) = reoriented(qry, place_records(alignments))
    assert (turned.masked - start).tolist() == [[0, 10], [9992, 9995], [19_980, 20_000]]
