"""Genomes built from CIGAR strings, so that every column of their alignments is known."""

import random
import re
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from helpers import dna, genome, revcomp

from colinea.align.table import OP_LETTERS, Alignments

#: The unaligned bases before and after each alignment, on the forward strands.
REF_FLANKS, QRY_FLANKS = (7, 3), (5, 11)


@dataclass
class Planted:
    """One alignment between two records of its own. The rows run along the reference."""

    cigar: str
    reverse: bool = False
    ref_name: str = "ref"
    qry_name: str = "qry"

    def __post_init__(self):
        self.ops = [(op, int(size)) for size, op in re.findall(r"(\d+)(.)", self.cigar)]
        self.columns = "".join(op * size for op, size in self.ops)
        rng = random.Random(self.cigar)
        pairs = [rng.sample("ACGT", 2) for _ in self.columns]
        kinds = list(zip(self.columns, pairs, strict=True))
        self.ref_row = "".join("-" if op == "I" else pair[0] for op, pair in kinds)
        self.qry_row = "".join("-" if op == "D" else pair[op != "="] for op, pair in kinds)
        ref, qry = self.ref_row.replace("-", ""), self.qry_row.replace("-", "")
        self.ref = dna(REF_FLANKS[0]) + ref + dna(REF_FLANKS[1])
        self.qry = dna(QRY_FLANKS[0]) + (revcomp(qry) if self.reverse else qry) + dna(QRY_FLANKS[1])
        self.ref_start, self.ref_end = REF_FLANKS[0], REF_FLANKS[0] + len(ref)
        self.qry_start, self.qry_end = QRY_FLANKS[0], QRY_FLANKS[0] + len(qry)

    def positions(self):
        """Each column's operation and forward-strand positions; a gap has those of what follows."""
        x, y = self.ref_start, self.qry_end - 1 if self.reverse else self.qry_start
        for op in self.columns:
            yield op, x, y
            x += op != "I"
            y += (op != "D") * (-1 if self.reverse else 1)


def cigar_of(columns):
    return "".join(f"{len(list(run))}{op}" for op, run in groupby(columns))


def aligned_pair(*planted):
    """The reference, the query and their alignments. Each genome has an unaligned last record."""
    ref = genome(**{row.ref_name: row.ref for row in planted}, alone=dna(30))
    qry = genome(**{row.qry_name: row.qry for row in planted}, apart=dna(20))

    def column(name, kind=np.int64):
        return np.array([getattr(row, name) for row in planted], kind)

    ops = [op for row in planted for op in row.ops]
    alignments = Alignments(
        ref.records,
        qry.records,
        ref=np.arange(len(planted)),
        qry=np.arange(len(planted)),
        **{name: column(name) for name in ["ref_start", "ref_end", "qry_start", "qry_end"]},
        reverse=column("reverse", np.bool_),
        mapq=np.full(len(planted), 60),
        primary=np.ones(len(planted), np.bool_),
        offsets=np.cumsum([0, *(len(row.ops) for row in planted)]),
        op=np.array([OP_LETTERS.index(op) for op, _ in ops], np.uint8),
        op_length=np.array([size for _, size in ops], np.int64),
    )
    return ref, qry, alignments
