import json
import signal
import subprocess

import pytest
from helpers import run_colinea
from projects import COLINEA, contents, on_small_disk, stop_when, write_genome

QUICK = "--figures", "", "--dpi", "50"


@pytest.fixture
def pair(tmp_path):
    return write_genome(tmp_path / "a.fa", 0), write_genome(tmp_path / "b.fasta", 1)


@pytest.fixture
def earlier(pair, tmp_path):
    """A folder with a result of other settings, and a file of the user's."""
    folder = tmp_path / "out"
    options = "--no-pair-figures", "--exports", "maf", "--mismatch", 4
    assert run_colinea("compare", *pair, "-o", folder, *options).returncode == 0
    (folder / "notes.txt").write_text("mine")
    return folder


def test_a_result_replaces_an_earlier_one(pair, earlier):
    done = run_colinea("compare", *pair, "-o", earlier, "--names", "First", "Second", *QUICK)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    files = contents(earlier)
    assert {"alignments.paf", "dotplot.png", "variants.vcf.gz", "notes.txt"} <= set(files)
    assert "alignments.maf" not in files
    assert b"Second" in files["report.html"]
    assert json.loads(files["summary.json"])["inversions"] == 2


@pytest.mark.parametrize("content", [None, "", ">p\nMEEPQSDPSVEPPLSQETFSDLWKLLPENNVLSPLPSQ\n"])
def test_a_bad_genome_gives_one_error_and_no_folder(pair, tmp_path, content):
    if content is not None:
        (tmp_path / "bad.fa").write_text(content)
    done = run_colinea("compare", pair[0], "bad.fa", "-o", "out", cwd=tmp_path)
    assert done.returncode == 1
    assert done.stderr.startswith("colinea: error: bad.fa")
    assert done.stderr.count("\n") == 1
    assert not (tmp_path / "out").exists()


def test_the_output_must_be_a_folder(pair):
    done = run_colinea("compare", *pair, "-o", pair[0])
    assert done.returncode == 2
    assert "a.fa: is not a folder" in done.stderr


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_stopped_run_leaves_the_earlier_result(pair, earlier, number, status):
    hidden = number != signal.SIGKILL
    before = contents(earlier, hidden)
    half_done = (earlier / ".colinea.partial/summary.json").exists
    found, errors = stop_when([*COLINEA, "compare", *pair, "-o", earlier], half_done, number)
    assert (found, "Traceback" in errors) == (status, False)
    assert contents(earlier, hidden) == before


def test_a_full_disk_leaves_the_earlier_result(pair, earlier):
    before = contents(earlier)
    kilobytes = sum(-(-len(content) // 4096) * 4 for content in before.values()) + 12
    command = [*on_small_disk(earlier, kilobytes), *COLINEA, "compare", *pair, "-o", earlier]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert done.stderr.startswith(f"colinea: error: {earlier}/")
    assert done.stderr.endswith("No space left on device\n")
    assert ".partial" not in done.stderr
    assert contents(earlier) == before
