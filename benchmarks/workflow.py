"""What the workflow costs: one pair with figures, a cohort without, and a large dry run.

    python -m benchmarks.workflow GENOME GENOME [GENOME ...]

The first two genomes are the pair; all of them are the cohort. Prints Markdown.
"""

import argparse
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from pathlib import Path

_USAGE = re.compile(r"done: ([\d.]+) s of CPU, peak (\d+) MB")


@dataclass(frozen=True)
class Run:
    """One run of Snakemake. `jobs` has each rule's CPU seconds and peak MB, from the logs."""

    pairs: int
    wall: float
    cpu: float
    jobs: dict[str, list[tuple[float, int]]]
    pair_bytes: int
    engine_bytes: int

    @property
    def job_cpu(self) -> float:
        return sum(cpu for jobs in self.jobs.values() for cpu, _ in jobs)


def run_workflow(genomes: Sequence[Path], cores: int, *options: str) -> Run:
    """Run every pair of the genomes in a new folder."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rows = (
            f"{path.name.split('.')[0]}-{i}\t{path.resolve()}\n" for i, path in enumerate(genomes)
        )
        (folder / "genomes.tsv").write_text("name\tpath\n" + "".join(rows))
        command = [sys.executable, "-m", "colinea", "run", "--cores", str(cores)]
        command += ["--config", "genomes=genomes.tsv", *options]
        cpu, start = _children_cpu(), time.perf_counter()
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        wall, cpu = time.perf_counter() - start, _children_cpu() - cpu
        if done.returncode:
            sys.exit(done.stderr[-4000:])
        jobs = defaultdict(list)
        for log in sorted(folder.glob("results/logs/**/*.log"), key=lambda p: p.stat().st_mtime):
            if usage := _USAGE.search(log.read_text()):
                rule = "prepare" if log.parent.name == "genomes" else log.stem
                jobs[rule].append((float(usage[1]), int(usage[2])))
        pairs = len(genomes) * (len(genomes) - 1) // 2
        sizes = _size(folder / "results/pairs"), _size(folder / ".snakemake")
        return Run(pairs, wall, cpu, jobs, *sizes)


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def print_runs(runs: dict[str, Run]) -> None:
    """The runs side by side, then each run's rules."""
    print("| run | pairs | wall s | Colinea CPU s | Snakemake CPU s | results MB a pair", end=" ")
    print("| .snakemake MB a pair |\n|---|--:|--:|--:|--:|--:|--:|")
    for title, run in runs.items():
        seconds = f"{run.wall:.1f} | {run.job_cpu:.1f} | {run.cpu - run.job_cpu:.1f}"
        disk = f"{run.pair_bytes / run.pairs / 1e6:.2f} | {run.engine_bytes / run.pairs / 1e6:.2f}"
        print(f"| {title} | {run.pairs:,} | {seconds} | {disk} |")
    print("\n| run | rule | jobs | median CPU s | peak MB |\n|---|---|--:|--:|--:|")
    for title, run in runs.items():
        for rule, jobs in run.jobs.items():
            cpu, peak = statistics.median(cpu for cpu, _ in jobs), max(peak for _, peak in jobs)
            print(f"| {title} | {rule} | {len(jobs)} | {cpu:.2f} | {peak} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.workflow", description=__doc__)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.add_argument("genomes", nargs="+", type=Path, metavar="GENOME")
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=3, help="of the pair; the median is shown")
    parser.add_argument("--planned", type=int, default=100, help="genomes in the dry run; 0 skips")
    args = parser.parse_args()
    if len(args.genomes) < 2:
        parser.error("give at least two genomes")

    singles = [run_workflow(args.genomes[:2], args.cores) for _ in range(args.repeats)]
    runs = {"one pair, figures": sorted(singles, key=lambda run: run.wall)[len(singles) // 2]}
    if len(args.genomes) > 2:
        title = f"{len(args.genomes)} genomes, no pair figures"
        runs[title] = run_workflow(args.genomes, args.cores, "pair_figures=false")
    if args.planned > 1:
        many = list(islice(cycle(args.genomes), args.planned))
        runs[f"{args.planned} genomes, dry run"] = run_workflow(many, args.cores, "--dry-run")
    print_runs(runs)


if __name__ == "__main__":
    main()
