# The plan, and the paths, settings and requests that rules share.

import gc
import inspect
import re
import shlex
import sys
from dataclasses import asdict
from pathlib import Path

from colinea import __version__
from colinea.cohort.settings import SUMMARY_FILE
from colinea.cohort_outputs import cohort_files
from colinea.differences.settings import INDEXES_OF, SUMMARY
from colinea.figures.settings import STAGE_FILE
from colinea.io.archive import file_on_disk, member_of
from colinea.pair.settings import ALIGNMENTS_FILE, ANALYSIS, export_files, plot_files
from colinea.pair.steps import STEP_FILES, STEPS
from colinea.workflow import bundle, hooks
from colinea.workflow.config_file import gather
from colinea.workflow.handover import plan_once
from colinea.workflow.job import Params
from colinea.workflow.plan import make_plan
from colinea.workflow.quoting import protect_names
from colinea.workflow.requests import COSTS, estimated_bases
from colinea.workflow.user import stand_in_for_unknown_user

stand_in_for_unknown_user()
protect_names()
IS_MAIN = workflow.modifier.is_main_snakefile()


def whole_plan():
    given = workflow.config_settings
    if not IS_MAIN or not all(map(Path.is_file, given.configfiles)):
        return make_plan(config, "the config")
    entries, source = gather(given.configfiles, given.config)
    config.update(entries)
    # Planning makes millions of objects that all stay alive; looking for garbage is wasted.
    gc.set_threshold(100_000, 50)
    return make_plan(entries, source)


with hooks.expected_errors():
    PLAN = plan_once(
        "" if IS_MAIN else str(config.get("results")), whole_plan, workflow.remote_exec
    )
    PAIR_TARGETS = PLAN.pair_targets()


wildcard_constraints:
    genome="[^/]+",
    ref="[^/]+",
    qry="[^/]+",


def in_results(names):
    return [str(PLAN.results / name) for name in names]


def in_pair(name):
    return str(PLAN.pair_folder("{ref}", "{qry}") / name)


def prepared(wildcard):
    return str(PLAN.results / "genomes" / f"{{{wildcard}}}.genome")


def stored(table):
    """Where a genome or a stage's result is kept between jobs."""
    return prepared(table) if table in ("ref", "qry") else in_pair(f"{table}.tmp")


def pair_log(name):
    return str(PLAN.pair_logs("{ref}", "{qry}") / f"{name}.log")


SIZES = {name: estimated_bases(path) for name, path in PLAN.genomes.items()}
EXPORT_FILES = export_files(PLAN.settings.exports)
PLOT_FILES = plot_files(PLAN.settings.plot)
COHORT_FILES = cohort_files(PLAN.cohort, PLAN.settings.plot)
SUMMARIES = [str(PLAN.pair_folder(*pair) / SUMMARY) for pair in PLAN.pairs]

# Constraints on {ref} that look ahead to {qry} give each pair to the stages or to rule compare.
staged = "|".join(re.escape(f"{ref}/{qry}/") for ref, qry in PLAN.staged) or "/"
STAGED, NOT_STAGED = f"(?={staged})[^/]+", f"(?!{staged})[^/]+"

# No job uses BLAS, whose threads would spin up when NumPy is imported.
RUN = "OPENBLAS_NUM_THREADS=1 {params.script} {threads} {log:q} <<< {params.settings:q}"


def per_job(function):
    """Snakemake asks for a function's signature thrice a job, a tenth of the time that it plans."""
    function.__signature__ = inspect.signature(function)
    return function


def script(name):
    """The command's start. Snakemake does not track a parameter that depends on `input`."""
    path = str(bundle.ROOT / "scripts" / f"{name}.py")
    # -P keeps scripts/ off the module path, where a script could hide a library of its name.
    start = shlex.join([sys.executable, "-P", path])

    def command(wildcards, input, output):
        named = (f"{key}={value}" for key, value in input.items())
        return f"{start} {shlex.join([*named, '--', *output])}"

    return per_job(command)


def settings(*sections, **others):
    """All that a rule's output depends on besides its input. A change reruns the rule."""
    return Params(version=__version__, **PLAN.settings.sections(*sections), **others)


def bases(wildcards):
    """The size of the genomes that the wildcards name, or of all."""
    return sum(SIZES.get(name, 0) for name in list(wildcards) or SIZES)


def threads_of(rule):
    if COSTS[rule].threads(2 * max(SIZES.values(), default=0)) == (
        fewest := COSTS[rule].threads(0)
    ):
        return fewest
    return per_job(lambda wildcards: COSTS[rule].threads(bases(wildcards)))


def memory_of(rule):
    return per_job(lambda wildcards, attempt: COSTS[rule].mem_mb(bases(wildcards), attempt))


def time_of(rule):
    return per_job(lambda wildcards, attempt: COSTS[rule].minutes(bases(wildcards), attempt))


def genome_file(wildcards):
    return str(file_on_disk(PLAN.genomes[wildcards.genome]))


def reported(paths, category):
    """The paths, those that workflow/report/ has a caption for marked for `--report`."""
    marked = []
    for path in paths:
        name = Path(path).name
        caption = f"report/{category.lower()}/{name.split('.')[0]}.rst"
        # The stages' caption is for their figure, not for the sample that it is drawn from.
        if name != STAGE_FILE and (bundle.ROOT / "workflow" / caption).exists():
            labels = {"file": name}
            if category == "Pairs":
                labels = {"reference": "{ref}", "query": "{qry}", **labels}
            path = report(path, caption=f"../{caption}", category=category, labels=labels)
        marked.append(path)
    return marked


def cohort_job_is_blocked():
    waiting = {job.rule.name for job in workflow.dag.needrun_jobs()}
    interrupted = workflow.scheduler.running or workflow.scheduler.open_jobs
    return bool(waiting & {"summary", "cohort"}) and not interrupted


def outputs_to_make():
    jobs = (job for job in workflow.dag.needrun_jobs() if job.rule.name in COSTS)
    return [path for job in jobs for path in job.output]
