"""Variants as an indexed VCF."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from colinea import __version__
from colinea.differences.settings import VARIANT_INDEXES, VARIANTS
from colinea.differences.variants import Alleles, Variants
from colinea.genome import Records, decode
from colinea.io.atomic import atomic_path

#: The longest record that a TBI index can address.
TBI_LIMIT = 2**29
_BATCH = 50_000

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

    long = bool(ref.lengths.max(initial=0) > TBI_LIMIT)
    with (
        atomic_path(folder / VARIANT_INDEXES[long]) as index,
        atomic_path(folder / VARIANTS) as vcf,
    ):
        # Python's error says why a file cannot be made; htslib's does not.
        vcf.touch()
        # Level 2 takes a third of the default's time, for a file that is a tenth larger.
        with pysam.BGZFile(str(vcf), "wb2", None) as stream:  # type: ignore[arg-type]
            stream.write(_header(ref, sample).encode())
            for text in _lines(variants, ref, qry):
                stream.write(text.encode())
        pysam.tabix_index(str(vcf), force=True, preset="vcf", index=str(index), csi=long)
        for stale in VARIANT_INDEXES:
            (folder / stale).unlink(missing_ok=True)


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


def _texts(alleles: Alleles, rows: slice) -> list[str]:
    offsets = alleles.offsets[rows.start : rows.stop + 1]
    text = decode(alleles.codes[offsets[0] : offsets[-1]])
    return [text[start:end] for start, end in pairwise((offsets - offsets[0]).tolist())]


def _lines(variants: Variants, ref: Records, qry: Records) -> Iterator[str]:
    chromosomes = [_chromosome(name) for name in ref.names]
    infos = [f"\t.\tPASS\tQNAME={_escaped(name, '[%;=,]')};QPOS=" for name in qry.names]
    tails = [f";QSTRAND={strand}\tGT\t1\n" for strand in "+-"]
    for first in range(0, len(variants.ref), _BATCH):
        rows = slice(first, first + _BATCH)
        places = *ref.locate(variants.ref.start[rows]), *qry.locate(variants.qry.start[rows])
        yield "".join(
            f"{chromosomes[r]}\t{x + 1}\t.\t{old}\t{new}{infos[q]}{y + 1}{tails[reverse]}"
            for r, x, q, y, reverse, old, new in zip(
                *(column.tolist() for column in (*places, variants.reverse[rows])),
                _texts(variants.ref_alleles, rows),
                _texts(variants.alt_alleles, rows),
                strict=True,
            )
        )
