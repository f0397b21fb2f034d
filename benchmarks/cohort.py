"""Many genomes against one reference: the truth of the cohort's files, and what they cost."""

import re
import shutil
import subprocess
import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

import numpy as np
from Bio import Phylo

from benchmarks import cohort_checks as checks
from benchmarks.aligners import Cost, measure
from benchmarks.panel import Panel
from benchmarks.simulate_cohort import Descent, Isolate
from colinea.cohort.joining import join_neighbours
from colinea.cohort.tree import newick

ANCESTOR = "N315"
#: The first of each is the reference.
SPECIES = {
    "*S. aureus*": (ANCESTOR, "COL", "USA300_FPR3757", "JKD6008", "RF122"),
    "*V. cholerae*": ("O1_biovar", "H1", "O1_Inaba", "O395"),
    "*H. pylori*": ("G27", "ELS37", "Gambia94_24", "Puno120", "SJM180"),
}
_SIMULATED, _BESIDE_PARSNP, _TIMED, _THREADS = 200, 20, (100, 1000), 2
_HOUR = 3600
#: The bases on each side of a large variant that the second comparison leaves out.
_MARGIN = 1000


def write_isolates(panel: Panel, descent: Descent, folder: Path) -> Iterator[Isolate]:
    """Write the ancestor and each isolate into `folder/genomes`."""
    genomes = Panel(folder / "genomes")
    genomes.folder.mkdir(parents=True)
    shutil.copy(panel.genome(ANCESTOR), genomes.folder)
    for isolate in descent:
        genomes.made(isolate.name, isolate.contigs)
        isolate.contigs.clear()
        yield isolate


def run_cohort(folder: Path, pairs: str, genomes: str = "genomes") -> Cost:
    """Run the workflow in a folder, without the pairs' figures."""
    command = [sys.executable, "-m", "colinea", "run", "--cores", str(_THREADS), "--config"]
    command += [f"genomes={genomes}", f"pairs={pairs}", "pair_figures=false"]
    return measure(command, folder / "stdout", folder, _HOUR) or sys.exit("no result in an hour")


def _descent(panel: Panel, genomes: int) -> Descent:
    return Descent(panel.load(ANCESTOR).record_codes(0), genomes)


def _splits_found(tree: Path, descent: Descent) -> str:
    missed, true = checks.missed_splits(tree, descent)
    return f"{true - missed} of {true}"


def print_truth(results: Path, descent: Descent, isolates: list[Isolate]) -> None:
    """A simulated cohort's files against what was simulated."""
    counts = checks.score_genotypes(results / "variants.vcf.gz", descent, isolates)
    right = counts["genotypes"] - counts["wrong"] - counts["uncalled"]
    distances = checks.read_distances(results)
    plain = join_neighbours(np.array([[*map(float, row.values())] for row in distances.values()]))
    (results / "plain.nwk").write_text(newick(plain, list(distances)))
    rows = {
        "Genotypes at SNPs and small indels": f"{counts['genotypes']:,}",
        "Right": f"{right / counts['genotypes']:.4%}",
        "Of those, another spelling of the true sequence": f"{counts['respelt']:,}",
        "Wrong": f"{counts['wrong']:,}",
        "Not called, though the genome has the site": f"{counts['uncalled']:,}",
        "True ALT genotypes, spelt as simulated": f"{counts['found'] / counts['carried']:.3%}",
        "True splits in `tree.nwk`": _splits_found(results / "tree.nwk", descent),
        "The same by plain neighbour joining": _splits_found(results / "plain.nwk", descent),
    }
    if shutil.which("FastTree"):
        command = ["FastTree", "-nt", "-quiet", "-nosupport", "-out", "core.nwk", "core.aln"]
        subprocess.run(command, cwd=results, check=True, capture_output=True)
        assert Phylo.read(results / "core.nwk", "newick").count_terminals() == len(distances)
        rows["The same by FastTree from `core.aln`"] = _splits_found(results / "core.nwk", descent)
    if shutil.which("bcftools"):
        differing, columns = checks.differing_columns(results, ANCESTOR)
        rows["Columns that give back their pair's variants"] = f"{columns - differing} of {columns}"
    print(f"| {len(isolates)} simulated genomes | |\n|---|--:|")
    print("".join(f"| {name} | {value} |\n" for name, value in rows.items()), flush=True)


def print_real(panel: Panel, scratch: Path) -> None:
    """Distances through the reference against those of the direct comparison."""
    print("| species | pair | `distances.tsv` | same sites | direct | difference", end=" ")
    print("| away from large variants | direct | difference |\n|---|---|" + "--:|" * 7)
    for species, (ref, *others) in SPECIES.items():
        folder = scratch / ref
        folder.mkdir()
        rows = "".join(f"{name}\t{panel.genome(name)}\n" for name in (ref, *others))
        (folder / "genomes.tsv").write_text(f"name\tpath\n{rows}")
        run_cohort(folder, "all", "genomes.tsv")
        distances = checks.read_distances(folder / "results")
        for one, other in combinations(others, 2):
            figures = f"{int(distances[one][other]):,}"
            for ours, direct in checks.both_ways(folder / "results", ref, one, other, _MARGIN):
                figures += f" | {ours:,} | {direct:,} | {ours / direct - 1:+.1%}"
            print(f"| {species} | {one}, {other} | {figures} |", flush=True)


def cohort_accuracy(panel: Panel, scratch: Path, _args: Namespace) -> None:
    """The cohort's genotypes and tree against a simulation, and its distances on real genomes."""
    descent, folder = _descent(panel, _SIMULATED), scratch / "simulated"
    isolates = list(write_isolates(panel, descent, folder))
    run_cohort(folder, ANCESTOR)
    print_truth(folder / "results", descent, isolates)
    print_real(panel, scratch)


def _parsnp_row(folder: Path, descent: Descent, limit: float) -> str:
    genomes = [f"genomes/{name}.fa" for name in descent.names]
    command = ["parsnp", "-c", "--vcf", "--use-fasttree", "-p", str(_THREADS), "-o", "parsnp"]
    command += ["-r", f"genomes/{ANCESTOR}.fa", "-d", *genomes]
    cost = measure(command, folder / "stdout", folder, limit)
    if not cost:
        return f"over {limit:.0f} | | | |"
    tree = folder / "parsnp/parsnp.tree"
    tree.write_text(re.sub(r"\.fa(\.ref)?", "", tree.read_text()))
    return f"{_cost_cells(cost)} | | {_splits_found(tree, descent)}"


def _cost_cells(cost: Cost) -> str:
    return f"{cost.seconds:.1f} | {cost.user + cost.system:.1f} | {cost.megabytes:,.0f}"


def cohort_speed(panel: Panel, scratch: Path, args: Namespace) -> None:
    """Simulated bacteria against their ancestor through Snakemake, beside Parsnp."""
    print("| genomes | tool | wall s | CPU s | peak MB | the cohort's job | true splits |")
    print("|--:|---|--:|--:|--:|---|--:|")
    for count in (_BESIDE_PARSNP, *_TIMED):
        descent, folder = _descent(panel, count), scratch / str(count)
        sum(1 for _ in write_isolates(panel, descent, folder))
        cost = _cost_cells(run_cohort(folder, ANCESTOR))
        job = (folder / "results/logs/cohort.log").read_text().rpartition("done: ")[2].strip()
        splits = _splits_found(folder / "results/tree.nwk", descent)
        print(f"| {count:,} | Colinea | {cost} | {job} | {splits} |", flush=True)
        if count == _BESIDE_PARSNP and shutil.which("parsnp"):
            print(f"| {count} | Parsnp | {_parsnp_row(folder, descent, args.limit)} |", flush=True)
        shutil.rmtree(folder)
