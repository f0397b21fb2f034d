"""Score Colinea's variants and rearrangements against what the simulator planted.

    python -m benchmarks.variants REF [REF ...] --seeds 1 2 3

By record, a small variant is right if it equals a planted one after `bcftools norm`. By haplotype,
it is also right if it and its neighbours spell the planted sequence in another way. dnadiff's SNPs
on the same genomes are scored by record, if it is on PATH. Stretches that were copied in tandem
are left out for both, since either copy can pass for the original.
"""

import argparse
import shutil
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import pysam
from pysam import bcftools

from benchmarks.simulate import simulate
from benchmarks.variants_scoring import (
    Variant,
    agreement,
    equivalent,
    f1,
    outside_tandem_copies,
    unmatched_events,
)
from colinea.differences.settings import REARRANGEMENTS, VARIANTS
from colinea.formats.fasta import write_fasta
from colinea.genome import Genome
from colinea.io.tables import read_table
from colinea.pair.settings import PairSettings
from colinea.pair.steps import analyse
from colinea.readers.genomes import read_genome

COLUMNS = {
    "haplotype SNP": "SNP F1 by haplotype",
    "haplotype indel": "indel F1 by haplotype",
    "record SNP": "SNP F1 by record",
    "dnadiff SNP": "the same for dnadiff",
    "record indel": "indel F1 by record",
}


def normalized(vcf: Path, fasta: Path) -> set[Variant]:
    """A VCF's records after `bcftools norm`."""
    out = vcf.with_name("normalized.vcf")
    bcftools.norm("-f", str(fasta), "-o", str(out), str(vcf), catch_stdout=False)
    return read_variants(out)


def read_variants(vcf: Path) -> set[Variant]:
    """A VCF's records."""
    with pysam.VariantFile(str(vcf)) as records:
        return {(record.chrom, record.pos, *record.alleles) for record in records}


def dnadiff_snps(ref: Path, qry: Path, prefix: Path) -> set[Variant]:
    """dnadiff's substitutions."""
    subprocess.run(["dnadiff", "-p", prefix, ref, qry], capture_output=True, check=True)
    rows = (line.split("\t") for line in Path(f"{prefix}.snps").read_text().splitlines())
    return {(row[-2], int(row[0]), row[1], row[2]) for row in rows if "." not in row[1:3]}


def measure(ref: Genome, seed: int, folder: Path, args: argparse.Namespace) -> Counter[Any]:
    """The counts of one simulated pair."""
    fasta = folder / "ref.fa"
    write_fasta(ref, fasta)
    simulate(ref, folder / "qry", args.substitutions, seed)
    genomes = ref, read_genome(folder / "qry.fa")
    analyse(folder, genomes, ("ref", "qry"), PairSettings(), args.threads)
    true, called = (normalized(folder / name, fasta) for name in ("qry.variants.vcf", VARIANTS))
    excused = equivalent(ref, read_variants(folder / "qry.variants.vcf"), true, called)
    planted, events = read_table(folder / "qry.events.tsv"), read_table(folder / REARRANGEMENTS)
    true, called = (outside_tandem_copies(variants, planted) for variants in (true, called))
    counts = agreement("record", true, called) + agreement("haplotype", true, called, excused)
    if args.dnadiff and shutil.which("dnadiff"):
        theirs = dnadiff_snps(fasta, folder / "qry.fa", folder / "dnadiff")
        counts += agreement("dnadiff", true, outside_tandem_copies(theirs, planted))
    missed, false = unmatched_events(planted, events)
    if args.verbose:
        for label, rows in ("missed", missed), ("false", false):
            for row in rows:
                print(label, *row.values())
    return counts + Counter(
        planted=len(planted), called=len(events), missed=len(missed), false=len(false)
    )


def table_row(label: str, counts: Counter[Any]) -> str:
    """A row of the Markdown table."""
    scores = ("-" if (score := f1(counts, kind)) is None else f"{score:.5f}" for kind in COLUMNS)
    found = f"{counts['planted'] - counts['missed']} of {counts['planted']}"
    return f"| {label} | {' | '.join(scores)} | {found} | {counts['false']} of {counts['called']} |"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("refs", type=Path, nargs="+", metavar="REF")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--substitutions", type=float, default=0.01)
    parser.add_argument("-t", "--threads", type=int, default=2)
    parser.add_argument("--dnadiff", action=argparse.BooleanOptionalAction, default=True)
    parser.add_argument("-v", "--verbose", action="store_true", help="list missed and false events")
    args = parser.parse_args()
    print("| genome |", " | ".join(COLUMNS.values()), "| events found | events false |")
    print("|---" * (len(COLUMNS) + 3) + "|")
    total: Counter[Any] = Counter()
    for path in args.refs:
        ref, counts = read_genome(path, checksum=False), Counter[Any]()
        for seed in args.seeds:
            with tempfile.TemporaryDirectory() as folder:
                counts += measure(ref, seed, Path(folder), args)
        print(table_row(path.name, counts), flush=True)
        total += counts
    print(table_row("all", total))


if __name__ == "__main__":
    main()
