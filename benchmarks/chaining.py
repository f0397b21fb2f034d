"""Time exact matching and chaining against Vmatch: `python -m benchmarks.chaining REF QRY`.

Each genome is a plain FASTA file of one record. Matches are the forward-strand MEMs.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from colinea.chain.optimal import global_chains
from colinea.chain.settings import ChainSettings
from colinea.formats.match_table import read_matches, write_matches
from colinea.matches.table import Matches

COLINEA = (sys.executable, "-m", "colinea")
VMATCH_TOOLS = ("mkvtree", "vmatch", "chain2dim")


def median_seconds(action: Callable[[], object], repeats: int) -> float:
    """The median wall time of `action`."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def time_steps(folder: Path, steps: dict[str, list[str]], repeats: int) -> dict[str, float]:
    """Time whole processes. Each writes to STEP.out and STEP.err in `folder`."""

    def run(step: str) -> None:
        errors = folder / f"{step}.err"
        with (folder / f"{step}.out").open("wb") as out, errors.open("wb") as err:
            process = subprocess.run(steps[step], cwd=folder, stdout=out, stderr=err, check=False)
        if process.returncode:
            sys.exit(f"{step} failed: {errors.read_text()}")

    return {step: median_seconds(partial(run, step), repeats) for step in steps}


def run_colinea(folder: Path, args: argparse.Namespace) -> tuple[dict[str, float], Matches, int]:
    """Seconds by step, the matches and the heaviest chain's summed length."""
    options = ["--strand", "forward", "--min-length", str(args.min_length), "-t", str(args.threads)]
    steps = {
        "matches": [*COLINEA, "matches", args.ref, args.qry, *options],
        "chain": [*COLINEA, "chain", "matches.out"],
    }
    seconds = time_steps(folder, steps, args.repeats)
    scores = (folder / "chain.err").read_text().splitlines()
    if len(scores) != 1:
        sys.exit("give two related genomes of one record each")
    return seconds, read_matches(folder / "matches.out"), int(scores[0].split()[-1])


def run_vmatch(folder: Path, args: argparse.Namespace) -> tuple[dict[str, float], np.ndarray, int]:
    """The same from Vmatch, with matches as rows of reference start, query start and length."""
    tables = ["-tis", "-suf", "-lcp", "-bck", "-sti1"]
    steps = {
        "mkvtree": ["mkvtree", "-db", args.ref, "-indexname", "index", "-dna", "-pl", *tables],
        "vmatch": ["vmatch", "-l", str(args.min_length), "-q", args.qry, "index"],
        "chain2dim": ["chain2dim", "-global", "vmatch.out"],
    }
    seconds = time_steps(folder, steps, args.repeats)
    rows = np.loadtxt(folder / "vmatch.out", np.int64, usecols=(2, 6, 0), ndmin=2)
    lines = (folder / "chain2dim.out").read_text().splitlines()
    # chain2dim counts a matched base in both genomes.
    twice = int(next(line for line in lines if line.startswith("# chain")).split()[-1])
    return seconds, rows, twice // 2


def print_row(tool: str, seconds: dict[str, float], matches: int, score: int) -> None:
    """Print one tool's line of the table."""
    steps = " + ".join(f"{step} {value:.2f}" for step, value in seconds.items())
    print(f"| {tool} | {steps} | {sum(seconds.values()):.2f} | {matches:,} | {score:,} |")


def print_growth(folder: Path, matches: Matches, repeats: int) -> None:
    """Print the time to chain a random tenth of the matches, and all of them."""
    chosen = np.random.default_rng(0).choice(len(matches), len(matches) // 10, replace=False)
    tables = {"tenth": matches.take(np.sort(chosen)), "all": matches}
    for name, rows in tables.items():
        with (folder / name).open("wb") as file:
            write_matches([rows], file)
    steps = {name: [*COLINEA, "chain", name] for name in tables}
    seconds = {"`colinea chain`, whole process": [*time_steps(folder, steps, repeats).values()]}
    for objective in "weight", "gap-cost", "coverage":
        settings = ChainSettings(objective=objective)
        seconds[f"`global_chains`, {objective}"] = [
            median_seconds(partial(global_chains, rows, settings), 3 * repeats)
            for rows in tables.values()
        ]
    print(f"\n| chaining | ms for {len(chosen):,} matches | ms for {len(matches):,} | ratio |")
    print("|---|--:|--:|--:|")
    for what, (few, many) in seconds.items():
        print(f"| {what} | {1000 * few:.1f} | {1000 * many:.1f} | {many / few:.1f} |")


def main() -> int:
    """Print the tables. The exit status is 1 if the tools' answers differ."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ref", metavar="REF", type=os.path.abspath)
    parser.add_argument("qry", metavar="QRY", type=os.path.abspath)
    parser.add_argument("--min-length", type=int, default=13)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("-t", "--threads", type=int, default=2)
    args = parser.parse_args()

    agree = True
    with tempfile.TemporaryDirectory() as name:
        seconds, matches, score = run_colinea(Path(name), args)
        print("| tool | seconds by process | total | MEMs | heaviest chain |")
        print("|---|---|--:|--:|--:|")
        print_row("Colinea", seconds, len(matches), score)
        if all(map(shutil.which, VMATCH_TOOLS)):
            peer_seconds, theirs, peer_score = run_vmatch(Path(name), args)
            print_row("Vmatch", peer_seconds, len(theirs), peer_score)
            ours = np.column_stack([matches.ref_start, matches.qry_start, matches.length])
            same = np.array_equal(*(rows[np.lexsort(rows.T)] for rows in (ours, theirs)))
            agree = same and score == peer_score
            share = sum(seconds.values()) / sum(peer_seconds.values())
            verdict = "are equal" if agree else "DIFFER"
            print(f"\nColinea takes {share:.2f} of Vmatch's time. Match sets and scores {verdict}.")
        else:
            print(f"\nVmatch was not run: it needs {', '.join(VMATCH_TOOLS)} on PATH.")
        print_growth(Path(name), matches, args.repeats)
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
