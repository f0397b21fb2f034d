"""List every exact match of two genomes as a TSV on stdout, with 0-based forward-strand starts."""

import argparse
import sys

from colinea.cli.options import add_genomes, add_settings, add_threads, read_settings
from colinea.formats.match_table import write_matches
from colinea.matches.exact import Search, stream_matches
from colinea.readers.genomes import read_pair


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_genomes(parser)
    add_threads(parser)
    add_settings(parser, "matches", Search())


def run(args: argparse.Namespace) -> None:
    search = read_settings(args, Search)
    ref, qry = read_pair(args.ref, args.qry, args.threads, checksum=False)
    write_matches(stream_matches(ref, qry, search, args.threads), sys.stdout.buffer)
