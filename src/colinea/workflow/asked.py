"""What Snakemake's command line asks for, as far as it decides how work is cut into jobs."""

import inspect
from argparse import Namespace
from dataclasses import dataclass
from pathlib import Path

#: With one of these, Snakemake must see each pair's files, which a batch hides from it.
_OPTIONS_ABOUT_FILES = (
    *("reporter", "touch", "summary", "detailed_summary", "archive", "cleanup_metadata"),
    *("delete_all_output", "delete_temp_output", "generate_unit_tests", "batch"),
    *("list_changes", "list_input_changes", "list_params_changes", "list_untracked"),
    *("default_storage_provider", "immediate_submit"),
)
_OPTIONS_THAT_NAME = (
    *("targets", "forcerun", "until", "omit_from", "prioritize", "allowed_rules"),
    *("set_threads", "set_resources"),
)
_PARSER = "snakemake.cli", "args_to_api"
_WHOLE_RUN = frozenset({"all", "default"})
_BATCH_RULES = frozenset({"prepare_batch", "compare_batch"})
_COHORT_RULES = frozenset(
    {"summary", "cohort", "gene_table", "batches", *_WHOLE_RUN, *_BATCH_RULES}
)


@dataclass(frozen=True)
class Asked:
    """The defaults are for a caller of which nothing is known: it may want any file."""

    #: The rules and files that any option names, and those of them that must be made.
    named: frozenset[str] = frozenset()
    demanded: frozenset[str] = frozenset()
    #: Whether jobs may write files that Snakemake does not know of.
    may_batch: bool = False
    #: Whether the pairs' exports and figures are wanted, or only what the cohort needs.
    everything: bool = True
    #: Whether batches are to repeat what is up to date.
    again: bool = False
    #: Whether files are outdated by a change of settings.
    follows_settings: bool = True
    keeps_temporary: bool = False
    #: The jobs that run side by side on this machine; 1 on a cluster.
    cores: int = 1

    def only_the_cohort(self, results: Path) -> bool:
        """Whether no option names a genome's or a pair's own rule or file."""
        return all(
            word in _COHORT_RULES or ("/" in word and Path(word).parent == results)
            for word in self.named
        )


def read_command_line(own_snakefile: bool) -> Asked:
    """Snakemake hands a workflow its targets only after reading it, so they are taken from the
    caller that has parsed them. Without `own_snakefile`, other rules may ask for any of our files.
    """
    args = _parsed_arguments()
    if args is None:
        return Asked()
    words = {name: set(map(str, getattr(args, name, None) or ())) for name in _OPTIONS_THAT_NAME}
    follows_settings = "params" in map(str, args.rerun_triggers)
    shares_files = {"input-output", "persistence"} <= set(map(str, args.shared_fs_usage))
    about_files = any(getattr(args, name, None) for name in _OPTIONS_ABOUT_FILES)
    whole_run = not words["targets"] or bool(words["targets"] & _WHOLE_RUN)
    return Asked(
        named=frozenset().union(*words.values()),
        demanded=frozenset(words["targets"] | words["forcerun"]),
        may_batch=own_snakefile and follows_settings and shares_files and not about_files,
        everything=whole_run and not words["until"],
        again=args.forceall or bool(words["forcerun"] & _BATCH_RULES),
        follows_settings=follows_settings,
        keeps_temporary=args.notemp,
        cores=args.cores if args.executor == "local" and args.cores else 1,
    )


def _parsed_arguments() -> Namespace | None:
    frame = inspect.currentframe()
    while frame:
        if (frame.f_globals.get("__name__"), frame.f_code.co_name) == _PARSER:
            args: Namespace = frame.f_locals["args"]
            return args
        frame = frame.f_back
    return None
