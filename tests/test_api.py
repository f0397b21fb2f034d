"""The public names and their manual agree. tests/release/ holds the released ones."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import colinea

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("name", colinea.__all__)
def test_every_public_name_exists_and_is_in_the_manual(name):
    assert getattr(colinea, name).__name__ == name
    assert f"`{name}" in (ROOT / "docs/api.md").read_text("utf-8")


def test_the_manuals_example_runs():
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text("utf-8"), re.S)[1]
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert b"\tcs:Z:" in done.stdout
    assert b"PairAlignment(score=2" in done.stdout
