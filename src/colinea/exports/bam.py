"""A sorted BAM file and its index."""

from pathlib import Path
from typing import Any

import numpy as np
import pysam
from pysam.utils import SamtoolsError

from colinea import __version__
from colinea.align.table import MATCH, OP_LETTERS, Alignments
from colinea.arrays import Ints
from colinea.errors import InputError
from colinea.exports._numbers import join_numbers
from colinea.exports.rows import Row, rows_of
from colinea.genome import Genome, Records, decode
from colinea.io.atomic import atomic_path

# The limits of the format.
_LONGEST_RECORD = 2**31 - 1
_LONGEST_BAI_RECORD = 2**29
_LONGEST_OPERATION = 2**28 - 1
_LONGEST_QUERY_NAME = 254

#: Higher levels take several times as long over DNA, and save little.
_LEVEL: Any = [b"level=1"]
_OP_LETTERS = np.frombuffer(OP_LETTERS.encode(), np.uint8)


def write_bam(path: Path, index: Path, alignments: Alignments, qry: Genome) -> None:
    """Write a record per alignment, hard-clipped to the aligned part of the query."""
    _check_limits(path, alignments)
    header = _header(alignments.ref_records)
    flags = _flags(alignments)
    order = np.lexsort((alignments.reverse, alignments.ref_start, alignments.ref))
    # htslib reads an index by its content, so CSI can stand in where BAI cannot reach.
    layout = "-c" if alignments.ref_records.lengths.max(initial=0) > _LONGEST_BAI_RECORD else "-b"
    # Absolute paths cannot be taken for an option or a URL.
    with atomic_path(index.absolute()) as new_index, atomic_path(path.absolute()) as new_bam:
        with pysam.AlignmentFile(str(new_bam), "wb", header=header, format_options=_LEVEL) as file:
            for row in rows_of(alignments, order):
                segment = _segment(row, qry, header)
                segment.flag = flags[row.number]
                segment.mapping_quality = alignments.mapq[row.number]
                file.write(segment)
        try:
            pysam.index(layout, "-o", str(new_index), str(new_bam))
        except SamtoolsError as error:
            raise OSError(None, "could not be written; check the disk", str(index)) from error
        index.unlink(missing_ok=True)


def _check_limits(path: Path, rows: Alignments) -> None:
    names = (rows.qry_records.names[record] for record in np.unique(rows.qry))
    spans = np.maximum(rows.ref_end - rows.ref_start, rows.qry_end - rows.qry_start)
    if rows.ref_records.lengths.max(initial=0) > _LONGEST_RECORD:
        what = f"a reference record of over {_LONGEST_RECORD:,} bases"
    elif spans.max(initial=0) > _LONGEST_OPERATION:
        what = f"an alignment of over {_LONGEST_OPERATION:,} bases"
    elif any(len(name.encode()) > _LONGEST_QUERY_NAME for name in names):
        what = f"a query record name of over {_LONGEST_QUERY_NAME} bytes"
    else:
        return
    raise InputError(f"{path}: BAM cannot hold {what}; leave bam out of the exports")


def _header(records: Records) -> pysam.AlignmentHeader:
    sizes = zip(records.names, records.lengths.tolist(), strict=True)
    return pysam.AlignmentHeader.from_dict(
        {
            "HD": {"VN": "1.6", "SO": "coordinate"},
            "SQ": [{"SN": name, "LN": length} for name, length in sizes],
            "PG": [{"ID": "colinea", "PN": "colinea", "VN": __version__}],
        }
    )


def _flags(rows: Alignments) -> Ints:
    """SAM wants one primary line per query record: it is the one with the most matches."""
    flags = np.where(rows.primary, int(pysam.FSUPPLEMENTARY), int(pysam.FSECONDARY))
    ranked = np.lexsort((-rows.columns(MATCH), ~rows.primary, rows.qry))
    flags[ranked[np.unique(rows.qry[ranked], return_index=True)[1]]] = 0
    flags[rows.reverse] |= int(pysam.FREVERSE)
    return flags


def _segment(row: Row, qry: Genome, header: pysam.AlignmentHeader) -> pysam.AlignedSegment:
    before = row.qry.strand_start
    after = row.qry.record_length - before - row.qry.span
    aligned = join_numbers(np.ascontiguousarray(row.op_length), _OP_LETTERS[row.op]).decode()
    cigar = _hard_clip(before) + aligned + _hard_clip(after)
    bases = decode(row.qry.codes(qry))
    # As SAM text, htslib parses the CIGAR with no Python object for each operation. Names are set
    # afterwards, since SAM gives some of them a meaning.
    segment = pysam.AlignedSegment.fromstring(
        f"q\t4\t*\t0\t0\t{cigar}\t*\t0\t0\t{bases}\t*\tNM:i:{row.differences}", header
    )
    segment.query_name = row.qry.name
    segment.reference_id = row.ref.record
    segment.reference_start = row.ref.start
    return segment


def _hard_clip(length: int) -> str:
    whole, rest = divmod(length, _LONGEST_OPERATION)
    return f"{_LONGEST_OPERATION}H" * whole + (f"{rest}H" if rest else "")
