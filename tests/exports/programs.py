"""Runs the programs that read our exports."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from colinea.exports.settings import ExportSettings


def run(folder, program, *args, quiet=True):
    """A program's output as rows of fields. It must succeed, and if `quiet` not complain."""
    # Those that pip installs lie beside the interpreter, which need not be on PATH.
    found = shutil.which(program, path=Path(sys.executable).parent) or shutil.which(program)
    if not found:
        pytest.skip(f"{program} is not installed")
    done = subprocess.run([found, *args], cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert not (quiet and done.stderr)
    return [line.split("\t") for line in done.stdout.splitlines()]


def only(kind):
    return ExportSettings(exports=(kind,))
