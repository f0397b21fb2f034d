"""What reaches a cluster's node, with an executor that needs no scheduler."""

import json
from pathlib import Path

import pytest
from hypothesis import given, seed
from hypothesis import strategies as st
from projects import IN_STAGES, Project, contents

from colinea.workflow.quoting import decoded, encoded

CLUSTER = "--executor", "twice", "--jobs", 1, "--seconds-between-status-checks", 1


@pytest.fixture(autouse=True)
def executor(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parent / "executor"), prepend=":")


@seed(1)
@given(st.text() | st.text().map(encoded))
def test_encoded_text_is_plain_and_comes_back(text):
    assert decoded(encoded(text)) == text
    assert not set(encoded(text)) & set(" \t\n'\"`$\\,=;&|<>()*?#!")


def test_any_accepted_name_reaches_a_node(tmp_path):
    names = ["E. coli, K-12", 'A$B "`x`" %41 5\'']
    local, cluster = (Project(tmp_path / folder, names, pair_figures=False) for folder in "12")
    local.run("results/summary.tsv")
    groups = (f"{rule}=pair" for rule in ("matches", "chain", "align", "refine"))
    cluster.run("results/summary.tsv", *CLUSTER, *IN_STAGES, "--groups", *groups)
    assert contents(cluster.results) == contents(local.results)


def test_a_job_is_told_of_its_own_genomes_and_reads_no_config(tmp_path, monkeypatch):
    project = Project(tmp_path, "abcde", genomes="genomes.csv")
    rows = "".join(f"{name},my genomes/{name}.fa,{name}.gff3,{name}1\n" for name in "abcde")
    (tmp_path / "genomes.csv").write_text(f"name,path,annotation,sample\n{rows}")
    for name in "abcde":
        (tmp_path / f"{name}.gff3").touch()
    queued = "cp .snakemake/tmp.*/plan.*.json plan.json; echo 'pairs: [' > config/config.yaml"
    monkeypatch.setenv("WHILE_QUEUED", queued)
    project.run("results/genomes/b.genome", *CLUSTER)
    assert list(contents(project.results)) == ["genomes/b.genome"]
    [plan] = json.loads((tmp_path / "plan.json").read_text()).values()
    assert (list(plan["genomes"]), plan["pairs"]) == (["b"], [])
    assert (plan["annotations"], plan["samples"]) == ({"b": "b.gff3"}, {"b": "b1"})
