"""What a run will do: the config, its genomes and its pairs, all checked before any job starts."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path
from typing import Any, TypeVar

from colinea.cohort.settings import CohortSettings
from colinea.differences.settings import INDEXES_OF, RECORDS
from colinea.errors import ColineaError, UsageError
from colinea.pair.settings import SECTIONS, PairSettings, export_files, plot_files
from colinea.pair.steps import STEP_FILES
from colinea.readers.genome_table import GenomeTable, read_genome_table
from colinea.workflow.check import check_config, closest

T = TypeVar("T")
Pair = tuple[str, str]

#: A run of more pairs does each in one job: a process per stage would cost as much as the stages.
MOST_STAGED_PAIRS = 6


@dataclass(frozen=True)
class Plan:
    """`genomes` are those that some pair uses, in the order given."""

    genomes: dict[str, Path]
    #: The table's optional columns, for those of the genomes that fill them.
    annotations: dict[str, Path]
    samples: dict[str, str]
    pairs: list[Pair]
    #: The pairs that take a job per stage.
    staged: list[Pair]
    results: Path
    pair_figures: bool
    settings: PairSettings
    cohort: CohortSettings

    def pair_folder(self, ref: str, qry: str) -> Path:
        """Where a pair's results go."""
        return self.results / "pairs" / ref / qry

    def pair_logs(self, ref: str, qry: str) -> Path:
        """Where a pair's jobs log."""
        return self.results / "logs" / "pairs" / ref / qry

    def part_for(self, jobs: Sequence[Mapping[str, str]]) -> "Plan":
        """As much as the jobs with these wildcards need. One without any covers the cohort."""
        if not all(jobs):
            return self
        pairs = dict.fromkeys((job["ref"], job["qry"]) for job in jobs if "ref" in job)
        names = sorted({name for job in jobs for name in job.values() if name in self.genomes})
        return replace(
            self,
            genomes=_only(names, self.genomes),
            annotations=_only(names, self.annotations),
            samples=_only(names, self.samples),
            pairs=list(pairs),
            staged=[pair for pair in self.staged if pair in pairs],
        )

    def pair_targets(self) -> list[str]:
        """The files to ask Snakemake for: one from each last job, and any that a pair has lost.

        It notices the loss of no file that it is not asked for, yet plans slowly if asked for all.
        """
        jobs = [
            STEP_FILES,
            export_files(self.settings.exports),
            plot_files(self.settings.plot) if self.pair_figures else (),
        ]
        targets = []
        for pair in self.pairs:
            folder = self.pair_folder(*pair)
            present = {path.name for path in folder.iterdir()} if folder.is_dir() else set()
            for *others, last in filter(None, jobs):
                lost = [name for name in others if name not in present] if last in present else []
                targets += [f"{folder}/{name}" for name in (*lost, last)]
            if present.issuperset(STEP_FILES):
                unindexed = (vcf for vcf, both in INDEXES_OF.items() if present.isdisjoint(both))
                targets += [f"{folder}/{_index_name(folder, vcf)}" for vcf in unindexed]
        return targets


def _only(names: Iterable[str], values: Mapping[str, T]) -> dict[str, T]:
    return {name: values[name] for name in names if name in values}


def _index_name(folder: Path, vcf: str) -> str:
    """The kind of index that a finished pair's VCF takes."""
    from colinea.differences.vcf import TBI_LIMIT
    from colinea.io.tables import read_table

    lengths = (int(row["length"]) for row in read_table(folder / RECORDS) if row["genome"] == "ref")
    return INDEXES_OF[vcf][max(lengths, default=0) > TBI_LIMIT]


def _staged_pairs(plan: Plan) -> list[Pair]:
    """Snakemake reruns a file whose rule has changed, so a pair keeps to the way it was begun,
    when the cohort grows or shrinks. The folder of its logs shows which way that was.
    """
    if len(plan.pairs) <= MOST_STAGED_PAIRS:
        return [pair for pair in plan.pairs if not (plan.pair_logs(*pair) / "whole").exists()]
    return [pair for pair in plan.pairs if (plan.pair_logs(*pair) / "stages").exists()]


def make_plan(entries: Mapping[str, Any], source: str) -> Plan:
    """The plan for a config, or one error that lists every problem. `source` names the config."""
    config, problems = check_config(entries)
    table = GenomeTable({}, {}, {})
    pairs: list[Pair] = []
    genome_error = None
    if "genomes" in config:
        try:
            table = read_genome_table(config["genomes"])
        except ColineaError as error:
            genome_error = error
        else:
            pairs = _choose_pairs(config.get("pairs", "all"), list(table.paths), problems)
    results = Path(os.path.expanduser(config["run"].results))  # noqa: PTH111
    problems += _results_problems(results)
    if problems:
        listed = "".join(f"\n  {problem}" for problem in problems)
        message = f"{source}: {problems[0] if len(problems) == 1 else 'to be mended:' + listed}"
        raise UsageError(f"{message}\n{genome_error}" if genome_error else message)
    if genome_error:
        raise genome_error
    used = {name for pair in pairs for name in pair}
    names = [name for name in table.paths if name in used]
    plan = Plan(
        genomes=_only(names, table.paths),
        annotations=_only(names, table.annotations),
        samples=_only(names, table.samples),
        pairs=pairs,
        staged=[],
        results=results,
        pair_figures=config["run"].pair_figures,
        settings=PairSettings(**{name: config[name] for name in SECTIONS}),
        cohort=config["cohort"],
    )
    return replace(plan, staged=_staged_pairs(plan))


def _choose_pairs(
    wanted: str | Sequence[Sequence[str]], names: list[str], problems: list[str]
) -> list[Pair]:
    if wanted == "all":
        pairs = list(combinations(names, 2))
    elif isinstance(wanted, str):
        pairs = [(wanted, name) for name in names if name != wanted]
    else:
        pairs = list(dict.fromkeys((ref, qry) for ref, qry in wanted))
    if not pairs:
        problems.append(f"genomes gives only {', '.join(names)}; a comparison needs two")
    known = set(names)
    for name in dict.fromkeys(name for pair in pairs for name in pair if name not in known):
        meant = closest(name, [*names, "all"] if isinstance(wanted, str) else names)
        some = ", ".join(names[:8]) + (", …" if len(names) > 8 else "")
        advice = f"did you mean {meant}?" if meant else f"the genomes are {some}"
        problems.append(f"pairs names {name}, which is not a genome; {advice}")
    return pairs


def _results_problems(results: Path) -> list[str]:
    if set(str(results)) & set("{}"):
        return [f"results {results} holds a brace, which Snakemake takes for a wildcard; rename it"]
    nearest = next(path for path in (results, *results.parents) if os.path.lexists(path))
    if not nearest.is_dir():
        return [f"results cannot go under {nearest}, which is not a folder; choose another"]
    return []
