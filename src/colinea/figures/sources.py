"""What figures are drawn from: the files of a pair's folder, or any aligner's PAF."""

import shutil
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from colinea.align.table import PAIRED, Alignments
from colinea.arrays import Floats
from colinea.differences.settings import RECORDS
from colinea.errors import InputError
from colinea.figures.segments import whole
from colinea.figures.summaries import read_summary
from colinea.formats.paf import read_paf
from colinea.genome import Records
from colinea.io.source import label_of
from colinea.io.tables import read_table


@dataclass(frozen=True, eq=False)
class Pair:
    """Two named genomes, their alignments, and the identity of each."""

    ref_name: str
    qry_name: str
    alignments: Alignments
    identity: Floats


def read_records(folder: Path) -> tuple[Records, Records]:
    """Every record of a pair's reference and query, aligned or not."""
    path = folder / RECORDS
    rows = read_table(path)

    def side(genome: str) -> Records:
        own = [row for row in rows if row["genome"] == genome]
        return Records.of([row["record"] for row in own], [int(row["length"]) for row in own])

    try:
        return side("ref"), side("qry")
    except (KeyError, ValueError):
        raise InputError(f"{path}: the file is damaged; compare the genomes again") from None


def pair_from_folder(folder: Path) -> Pair:
    """The result in a pair's folder."""
    summary = read_summary(folder)
    alignments = read_paf(folder / "alignments.paf", records=read_records(folder))
    names = summary["reference"]["name"], summary["query"]["name"]
    return Pair(*names, alignments, whole(alignments).identity)


def pair_from_paf(path: str) -> Pair:
    """Any aligner's PAF, from a file, a pipe or `-`. It names only the records that align."""
    if path != "-" and (Path(path).is_file() or not Path(path).exists()):
        return _from_paf_file(Path(path))
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "piped.paf")
        with (
            copy.open("wb") as target,
            sys.stdin.buffer if path == "-" else Path(path).open("rb") as pipe,
        ):
            shutil.copyfileobj(pipe, target)
        try:
            return _from_paf_file(copy)
        except InputError as error:
            raise InputError(str(error).replace(str(copy), label_of(path))) from None


def _from_paf_file(path: Path) -> Pair:
    # The lenient reading makes up operations that give each row the identity of its columns 10
    # and 11. That identity is wanted, but made-up gaps and mismatches must not be drawn.
    try:
        alignments = read_paf(path)
        lenient = read_paf(path, need_cigar=False) if PAIRED in alignments.op else alignments
    except InputError:
        lenient = read_paf(path, need_cigar=False)
        no_operations = np.zeros(len(lenient) + 1, np.int64)
        alignments = replace(
            lenient, offsets=no_operations, op=lenient.op[:0], op_length=lenient.op_length[:0]
        )
    return Pair("Reference", "Query", alignments, whole(lenient).identity)
