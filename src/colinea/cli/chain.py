"""Write the best chain of each record pair and strand to stdout, and its score to stderr."""

import argparse
import sys

import numpy as np

from colinea.chain.optimal import global_chains, local_gap_cost_chains
from colinea.chain.settings import ChainSettings
from colinea.chain.table import Chains
from colinea.cli.options import add_settings, read_settings
from colinea.errors import UsageError
from colinea.formats.match_table import read_matches, write_matches


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "matches", metavar="MATCHES.tsv", help="from `colinea matches`; - reads standard input"
    )
    add_settings(parser, "chains", ChainSettings(), only=("objective", "gap_cost"))
    parser.add_argument(
        "--local",
        type=float,
        metavar="MIN_SCORE",
        help="with objective gap-cost: write every local chain that scores at least this much",
    )
    # Left unset, so that one given with an objective that has no use for it can be refused.
    parser.set_defaults(gap_cost=None)


def run(args: argparse.Namespace) -> None:
    for flag, value in ("--gap-cost", args.gap_cost), ("--local", args.local):
        if value is not None and args.objective != "gap-cost":
            raise UsageError(
                f"{flag} has no effect on objective {args.objective}; add --objective gap-cost"
            )
    if args.gap_cost is None:
        del args.gap_cost
    settings = read_settings(args, ChainSettings)
    matches = read_matches(args.matches)
    if args.local is None:
        chains = global_chains(matches, settings)
    else:
        chains = local_gap_cost_chains(matches, gap_cost=settings.gap_cost, min_score=args.local)
    write_matches([chains.matches], sys.stdout.buffer)
    sys.stdout.flush()
    sys.stderr.write(_score_lines(chains))


def _score_lines(chains: Chains) -> str:
    first = chains.matches.take(chains.offsets[:-1])
    columns = first.ref, first.qry, first.reverse, np.diff(chains.offsets), chains.score
    return "".join(
        f"{first.ref_records.names[ref]}\t{first.qry_records.names[qry]}\t{'+-'[reverse]}\t"
        f"matches {size}\tscore {round(score, 6):.15g}\n"
        for ref, qry, reverse, size, score in zip(*(c.tolist() for c in columns), strict=True)
    )
