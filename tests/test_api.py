"""Released names. Add to these lists; a name that leaves one breaks somebody's program."""

import inspect
import re
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import colinea
from colinea.pair.settings import SECTIONS

ROOT = Path(__file__).parent.parent
PARAMETERS = {
    "align_genomes": "ref qry settings threads",
    "chain_multiple": "starts ends weights gap_cost",
    "edit_distance": "ref qry",
    "find_matches": "ref qry kind min_length strand method max_matches threads",
    "global_alignment": "ref qry scoring",
    "global_chains": "matches settings",
    "local_gap_cost_chains": "matches gap_cost min_score",
    "longest_common_subsequence": "first second",
    "read_genome": "path",
    "read_paf": "path",
    "refine_alignments": "alignments settings",
    "write_paf": "alignments stream genomes",
    "PipelineSettings": "matches chain align refine",
    "Scoring": "match mismatch gap_open gap_extend",
}
SETTINGS = {
    "matches": "kind min_length method max_occurrences max_matches",
    "chain": "objective gap_cost max_gap max_shift max_copies copy_budget",
    "align": f"{PARAMETERS['Scoring']} max_exact_gap x_drop max_indel min_identity min_score",
    "refine": "mapping choice contiguity nested_ratio min_block max_pieces",
    "differences": "min_event_length",
    "exports": "exports",
    "plot": "figures formats color_by arrange min_drawn dpi",
}


@pytest.mark.parametrize("name", PARAMETERS)
def test_parameters_keep_their_names_and_order(name):
    released = PARAMETERS[name].split()
    assert [*inspect.signature(getattr(colinea, name)).parameters][: len(released)] == released


@pytest.mark.parametrize("section", SETTINGS)
def test_settings_keep_their_names(section):
    assert set(SETTINGS[section].split()) <= {field.name for field in fields(SECTIONS[section])}


@pytest.mark.parametrize("name", colinea.__all__)
def test_every_public_name_exists_and_is_in_the_manual(name):
    assert getattr(colinea, name).__name__ == name
    assert f"`{name}" in (ROOT / "docs/api.md").read_text("utf-8")


def test_the_manuals_example_runs():
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text("utf-8"), re.S)[1]
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert b"\tcs:Z:" in done.stdout
    assert b"PairAlignment(score=2" in done.stdout
