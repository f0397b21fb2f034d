"""Variants as an indexed VCF, and what the two VCFs share."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

import numpy as np

from colinea import __version__
from colinea.arrays import Ints
from colinea.differences._vcf import format_records
from colinea.differences.event import Event, event_id
from colinea.differences.settings import INDEXES_OF, VARIANTS
from colinea.differences.variants import Variants
from colinea.genome import Records
from colinea.io.atomic import atomic_path

#: The longest record that a TBI index can address.
TBI_LIMIT = 2**29
_BATCH = 50_000
_BGZF_BLOCK = 2**16

SHARED_FIELDS = """\
##INFO=<ID=SVTYPE,Number=1,Type=String,Description="Type of a large variant">
##INFO=<ID=SVLEN,Number=.,Type=Integer,Description="Bases gained or inverted; negative if lost">
##FILTER=<ID=PASS,Description="All filters passed">
##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">
"""
_FIELDS = f"""\
##INFO=<ID=QNAME,Number=1,Type=String,Description="Query record">
##INFO=<ID=QPOS,Number=1,Type=Integer,Description="Lowest query position of the ALT allele">
##INFO=<ID=QSTRAND,Number=1,Type=String,Description="Query strand that has the ALT allele">
{SHARED_FIELDS}"""


def write_vcf(
    folder: Path, variants: Variants, events: list[Event], ref: Records, qry: Records, sample: str
) -> None:
    """Write the VCF and its index. `events` are in the order of rearrangements.tsv."""
    write_indexed(folder / VARIANTS, ref, _FIELDS, sample, _lines(variants, events, ref, qry))


def write_indexed(
    path: Path, ref: Records, fields: str, sample: str, body: Iterable[bytes]
) -> None:
    """Write a VCF whose header declares `fields`, and its index."""
    csi = bool(ref.lengths.max(initial=0) > TBI_LIMIT)
    write_lines(path, csi, chain([_header(ref, fields, sample).encode()], body))


def write_lines(path: Path, csi: bool, body: Iterable[bytes]) -> None:
    """Write a VCF from its text, header and all, and its index."""
    import pysam

    # htslib would take a relative path such as `data:1/x` for a URL.
    path = path.absolute()
    indexes = [path.with_name(name) for name in INDEXES_OF[path.name]]
    with atomic_path(indexes[csi]) as index, atomic_path(path) as vcf:
        # Compression is most of the cost of this file, hence the low level.
        with _explained(vcf), pysam.BGZFile(str(vcf), "wb2", None) as stream:  # type: ignore[arg-type]
            for text in body:
                stream.write(text)
        with _explained(index):
            pysam.tabix_index(str(vcf), force=True, preset="vcf", index=str(index), csi=csi)
        for stale in indexes:
            stale.unlink(missing_ok=True)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    """htslib does not say why it cannot write, so on failure Python tries too, and says."""
    from pysam.libchtslib import set_verbosity

    path.touch()
    verbosity = set_verbosity(0)
    try:
        yield
    except OSError:
        with path.open("ab") as file:
            file.write(bytes(_BGZF_BLOCK))
        raise
    finally:
        set_verbosity(verbosity)


def _escaped(name: str, special: str) -> str:
    return re.sub(special, lambda found: f"%{ord(found[0]):02X}", name)


def chromosome(name: str) -> str:
    """A name must stay as the FASTA has it, unless its lines would be taken for the header's."""
    return _escaped(name, "^#")


def info_text(name: str) -> str:
    """A name as the value of an INFO field."""
    return _escaped(name, "[%;=,]")


def _header(ref: Records, fields: str, sample: str) -> str:
    contigs = "".join(
        f"##contig=<ID={chromosome(name)},length={length}>\n"
        for name, length in zip(ref.names, ref.lengths.tolist(), strict=True)
        # These would end the ID. Readers find such a record in the index.
        if not re.search(r'[,<>]|^["\[]', name)
    )
    sample = re.sub(r"[\t\r\n]", " ", sample).strip() or "query"
    columns = f"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{sample}\n"
    return f"##fileformat=VCFv4.2\n##source=colinea {__version__}\n{contigs}{fields}{columns}"


def _lines(variants: Variants, events: list[Event], ref: Records, qry: Records) -> Iterator[bytes]:
    chromosomes = [chromosome(name).encode() for name in ref.names]
    qry_names = [info_text(name).encode() for name in qry.names]
    label, ids, infos = _labels(variants, events)
    texts = chromosomes, qry_names, ids, infos
    longest = sum(max(map(len, choices), default=0) for choices in texts)
    old, new = variants.ref_alleles, variants.alt_alleles
    for rows in _batches(variants, ref):
        places = *ref.locate(variants.ref.start[rows]), *qry.locate(variants.qry_start[rows])
        table = np.column_stack([*places, variants.reverse[rows], label[rows]])
        alleles = old.codes, old.offsets[rows.start :], new.codes, new.offsets[rows.start :]
        yield format_records(*texts, table, *alleles, longest)


def _batches(variants: Variants, ref: Records) -> Iterator[slice]:
    """The rows, a few at a time, with the records in the order of the reference's file."""
    first, last = np.searchsorted(variants.ref.start, [ref.starts, ref.starts + ref.lengths])
    for start, end in zip(first[first < last].tolist(), last[first < last].tolist(), strict=True):
        for row in range(start, end, _BATCH):
            yield slice(row, min(row + _BATCH, end))


def _labels(variants: Variants, events: list[Event]) -> tuple[Ints, list[bytes], list[bytes]]:
    """Which of the IDs and further INFO fields each variant takes. The first are the plain ones."""
    names = dict.fromkeys(np.flatnonzero(variants.is_large).tolist(), ".")
    for row, event in enumerate(events):
        for number, variant in enumerate(event.variants, 1):
            names[variant] = event_id(row) + f"_{number}" * (len(event.variants) > 1)
    rows = np.array([*names], np.int64)
    label = np.zeros(len(variants.ref), np.int64)
    label[rows] = np.arange(1, len(rows) + 1)
    infos = [
        f";SVTYPE={'INS' if gain > 0 else 'DEL'};SVLEN={gain}".encode()
        for gain in variants.gain[rows].tolist()
    ]
    return label, [b".", *(name.encode() for name in names.values())], [b"", *infos]
