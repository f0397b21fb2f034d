"""Score Colinea's variants and rearrangements against what the simulator planted.

    python -m benchmarks.variants REF [REF ...] --seeds 1 2 3

A small variant is right if it equals a planted one after `bcftools norm`. dnadiff's SNPs on the
same genomes are scored too, if it is on PATH.
"""

import argparse
import shutil
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import pysam
from pysam import bcftools

from benchmarks.simulate import simulate
from colinea import pipeline
from colinea.differences.files import write_differences
from colinea.differences.settings import REARRANGEMENTS, VARIANTS, DifferenceSettings
from colinea.genome import Genome
from colinea.io.fasta import write_fasta
from colinea.io.genomes import read_genome
from colinea.io.tables import read_table

Variant = tuple[str, int, str, str]
Row = dict[str, str]

#: The genomes that hold each type of event's bases.
SIDES = {
    "inversion": ("ref", "qry"),
    "translocation": ("ref", "qry"),
    "duplication": ("qry",),
    "insertion": ("qry",),
    "deletion": ("ref",),
}
#: The share of an event's length by which its length and its start may be off.
TOLERANCE = 0.2


def compare(ref: Genome, qry: Genome, folder: Path, threads: int) -> None:
    """What `colinea compare` finds with its defaults, without the figures."""
    settings = pipeline.PipelineSettings()
    matches = pipeline.match_stage(ref, qry, settings.matches, threads)
    chaining = pipeline.chain_stage(matches, settings.chain, threads)
    copies = pipeline.align_stage(ref, qry, chaining, settings.align, threads)
    alignments = pipeline.refine_stage(copies, settings.refine)
    labels = {"names": ("ref", "qry"), "provenance": {}}
    write_differences(folder, ref, qry, alignments, DifferenceSettings(), copies=copies, **labels)


def normalized(vcf: Path, fasta: Path) -> set[Variant]:
    """A VCF's records after `bcftools norm`."""
    out = vcf.with_name("normalized.vcf")
    bcftools.norm("-f", str(fasta), "-o", str(out), str(vcf), catch_stdout=False)
    with pysam.VariantFile(str(out)) as records:
        return {(record.chrom, record.pos, *record.alleles) for record in records}


def dnadiff_snps(ref: Path, qry: Path, prefix: Path) -> set[Variant]:
    """dnadiff's substitutions."""
    subprocess.run(["dnadiff", "-p", prefix, ref, qry], capture_output=True, check=True)
    rows = (line.split("\t") for line in Path(f"{prefix}.snps").read_text().splitlines())
    return {(row[-2], int(row[0]), row[1], row[2]) for row in rows if "." not in row[1:3]}


def same_event(planted: Row, called: Row) -> bool:
    """Whether the type, the length and the place agree."""
    length = int(planted["length"])
    # Either of two copies in tandem may be taken for the extra one.
    slack = (TOLERANCE + (planted["type"] == "duplication")) * length
    return (
        planted["type"] == called["type"]
        and abs(int(called["length"]) - length) <= TOLERANCE * length
        and all(
            planted[side] == called[side]
            and abs(int(planted[f"{side}_start"]) - int(called[f"{side}_start"])) <= slack
            for side in SIDES[planted["type"]]
        )
    )


def unmatched_events(planted: list[Row], called: list[Row]) -> tuple[list[Row], list[Row]]:
    """The missed events and the false ones. An event that is called twice is false once."""
    missed, false = [], list(called)
    for event in planted:
        if found := next((row for row in false if same_event(event, row)), None):
            false.remove(found)
        else:
            missed.append(event)
    return missed, false


def agreement(label: str, true: set[Variant], called: set[Variant]) -> Counter[str]:
    """The counts behind an F1."""
    return Counter({f"{label} both": len(true & called), f"{label} sum": len(true) + len(called)})


def snps_of(variants: set[Variant]) -> set[Variant]:
    """The variants whose alleles are one base each."""
    return {variant for variant in variants if len(variant[2]) == len(variant[3]) == 1}


def measure(ref: Genome, seed: int, folder: Path, args: argparse.Namespace) -> Counter[str]:
    """The counts of one simulated pair."""
    fasta = folder / "ref.fa"
    write_fasta(ref, fasta)
    simulate(ref, folder / "qry", args.substitutions, seed)
    compare(ref, read_genome(folder / "qry.fa"), folder, args.threads)
    true, called = (normalized(folder / name, fasta) for name in ("qry.variants.vcf", VARIANTS))
    counts = agreement("SNP", snps_of(true), snps_of(called))
    counts += agreement("indel", true - snps_of(true), called - snps_of(called))
    if args.dnadiff and shutil.which("dnadiff"):
        theirs = dnadiff_snps(fasta, folder / "qry.fa", folder / "dnadiff")
        counts += agreement("dnadiff SNP", snps_of(true), theirs)
    planted, events = read_table(folder / "qry.events.tsv"), read_table(folder / REARRANGEMENTS)
    missed, false = unmatched_events(planted, events)
    if args.verbose:
        for label, rows in ("missed", missed), ("false", false):
            for row in rows:
                print(label, *row.values())
    return counts + Counter(
        planted=len(planted), called=len(events), missed=len(missed), false=len(false)
    )


def table_row(label: str, counts: Counter[str]) -> str:
    """A row of the Markdown table."""
    scores = (
        f"{2 * counts[f'{kind} both'] / total:.5f}" if (total := counts[f"{kind} sum"]) else "-"
        for kind in ("SNP", "dnadiff SNP", "indel")
    )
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
    print("| genome | SNP F1 | dnadiff's SNP F1 | indel F1 | events found | events false |")
    print("|---|---|---|---|---|---|")
    total: Counter[str] = Counter()
    for path in args.refs:
        ref, counts = read_genome(path, checksum=False), Counter[str]()
        for seed in args.seeds:
            with tempfile.TemporaryDirectory() as folder:
                counts += measure(ref, seed, Path(folder), args)
        print(table_row(path.name, counts), flush=True)
        total += counts
    print(table_row("all", total))


if __name__ == "__main__":
    main()
