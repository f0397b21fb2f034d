"""Alignments read column by column, as an independent check on them."""

from helpers import revcomp

from colinea.align.table import OP_LETTERS


def columns(alignments, row):
    """A row's columns as (operation, reference position or None, query position or None)."""
    reverse = alignments.reverse[row]
    x = int(alignments.ref_start[row])
    y = int(alignments.qry_end[row] - 1 if reverse else alignments.qry_start[row])
    out = []
    for at in range(alignments.offsets[row], alignments.offsets[row + 1]):
        op = OP_LETTERS[alignments.op[at]]
        assert alignments.op_length[at] > 0
        for _ in range(alignments.op_length[at]):
            out.append((op, None if op == "I" else x, None if op == "D" else y))
            x += op != "I"
            y += (op != "D") * (-1 if reverse else 1)
    assert x == alignments.ref_end[row]
    assert y == (alignments.qry_start[row] - 1 if reverse else alignments.qry_end[row])
    return out


def paired(alignments, ops="=XM"):
    """Every pair of bases, as ((record, position), (record, position))."""
    return [
        ((int(alignments.ref[row]), x), (int(alignments.qry[row]), y))
        for row in range(len(alignments))
        for op, x, y in columns(alignments, row)
        if op in ops
    ]


def check_against(alignments, ref, qry):
    """Every = and X is true to the genomes, and every alignment begins and ends with =."""
    for row in range(len(alignments)):
        a, b = ref.sequence(alignments.ref[row]), qry.sequence(alignments.qry[row])
        b = revcomp(b)[::-1] if alignments.reverse[row] else b
        found = columns(alignments, row)
        assert found[0][0] == found[-1][0] == "="
        for op, x, y in found:
            assert op in "ID" or (a[x] == b[y] and a[x] in "ACGT") == (op == "=")


def spans(alignments):
    """Each row as (reference start, end, query start, end, strand)."""
    table = alignments
    ends = table.ref_start, table.ref_end, table.qry_start, table.qry_end
    strands = ["-" if reverse else "+" for reverse in table.reverse]
    return list(zip(*(column.tolist() for column in ends), strands, strict=True))
