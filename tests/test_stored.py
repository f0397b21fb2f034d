"""What earlier releases stored still opens. The files in stored/ are never rewritten."""

import shutil
from pathlib import Path

import pytest
from helpers import run_colinea

from colinea import read_paf
from colinea.figures.settings import PlotSettings
from colinea.figures.stages import read_stage_sample
from colinea.genome import Genome
from colinea.io.store import load
from colinea.report.pair import write_pair_report

VERSIONS = sorted((Path(__file__).parent / "stored").iterdir())


@pytest.mark.parametrize("stored", VERSIONS, ids=lambda path: path.name)
def test_a_prepared_genome_opens(stored):
    genome = load(Genome, stored / "prepared.genome")
    assert genome.records.names == ("z", "a")
    assert genome.records.circular.tolist() == [True, False]
    assert [genome.sequence(record) for record in (0, 1)] == ["ACGTNRY", "TTGCA"]
    assert genome.masked.size == 2


@pytest.mark.parametrize("stored", VERSIONS, ids=lambda path: path.name)
def test_a_pairs_folder_opens(stored, tmp_path):
    folder = shutil.copytree(stored / "pair", tmp_path / "pair")
    assert read_paf(folder / "alignments.paf").reverse.tolist() == [False, True, False]
    assert read_stage_sample(folder)[0].total > 3
    write_pair_report(folder, PlotSettings(figures=()))
    assert "inversion" in (folder / "report.html").read_text("utf-8")
    done = run_colinea("plot", folder, "-o", tmp_path / "again.svg")
    assert (done.returncode, done.stderr) == (0, "")
    assert "second" in (tmp_path / "again.svg").read_text("utf-8")
