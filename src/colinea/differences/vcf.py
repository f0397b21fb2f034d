"""Variants as an indexed VCF."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from colinea import __version__
from colinea.differences._vcf import format_records
from colinea.differences.settings import VARIANT_INDEXES, VARIANTS
from colinea.differences.variants import Variants
from colinea.genome import Records
from colinea.io.atomic import atomic_path

#: The longest record that a TBI index can address.
TBI_LIMIT = 2**29
_BATCH = 50_000
_BGZF_BLOCK = 2**16

_FIELDS = """\
##FILTER=<ID=PASS,Description="All filters passed">
##INFO=<ID=QNAME,Number=1,Type=String,Description="Query record">
##INFO=<ID=QPOS,Number=1,Type=Integer,Description="Lowest query position of the ALT allele">
##INFO=<ID=QSTRAND,Number=1,Type=String,Description="Query strand that has the ALT allele">
##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">
"""


def write_vcf(folder: Path, variants: Variants, ref: Records, qry: Records, sample: str) -> None:
    """Write the VCF and its index."""
    import pysam

    # htslib would take a relative path such as `data:1/x` for a URL.
    folder = folder.absolute()
    long = bool(ref.lengths.max(initial=0) > TBI_LIMIT)
    with (
        atomic_path(folder / VARIANT_INDEXES[long]) as index,
        atomic_path(folder / VARIANTS) as vcf,
    ):
        # Compression is most of the cost of this file, hence the low level.
        with _explained(vcf), pysam.BGZFile(str(vcf), "wb2", None) as stream:  # type: ignore[arg-type]
            stream.write(_header(ref, sample).encode())
            for text in _lines(variants, ref, qry):
                stream.write(text)
        with _explained(index):
            pysam.tabix_index(str(vcf), force=True, preset="vcf", index=str(index), csi=long)
        for stale in VARIANT_INDEXES:
            (folder / stale).unlink(missing_ok=True)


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


def _chromosome(name: str) -> str:
    """A name must stay as the FASTA has it, unless its lines would be taken for the header's."""
    return _escaped(name, "^#")


def _header(ref: Records, sample: str) -> str:
    contigs = "".join(
        f"##contig=<ID={_chromosome(name)},length={length}>\n"
        for name, length in zip(ref.names, ref.lengths.tolist(), strict=True)
        # These would end the ID. Readers find such a record in the index.
        if not re.search(r'[,<>]|^["\[]', name)
    )
    sample = re.sub(r"[\t\r\n]", " ", sample).strip() or "query"
    columns = f"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{sample}\n"
    return f"##fileformat=VCFv4.2\n##source=colinea {__version__}\n{contigs}{_FIELDS}{columns}"


def _lines(variants: Variants, ref: Records, qry: Records) -> Iterator[bytes]:
    chromosomes = [_chromosome(name).encode() for name in ref.names]
    qry_names = [_escaped(name, "[%;=,]").encode() for name in qry.names]
    longest = sum(max(map(len, names), default=0) for names in (chromosomes, qry_names))
    old, new = variants.ref_alleles, variants.alt_alleles
    for first in range(0, len(variants.ref), _BATCH):
        rows = slice(first, first + _BATCH)
        places = *ref.locate(variants.ref.start[rows]), *qry.locate(variants.qry.start[rows])
        table = np.column_stack([*places, variants.reverse[rows]])
        alleles = old.codes, old.offsets[first:], new.codes, new.offsets[first:]
        yield format_records(chromosomes, qry_names, table, *alleles, longest)
