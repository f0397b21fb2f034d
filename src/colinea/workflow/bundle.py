"""Where the workflow's own files are: inside the installed package, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]

#: Holds Snakefile, workflow/, scripts/, profiles/ and config/. setup.py copies them into a wheel.
ROOT = _PACKAGE / "bundle" if (_PACKAGE / "bundle").is_dir() else _PACKAGE.parents[1]
#: What another workflow names in its `module`.
SNAKEFILE = str(ROOT / "workflow" / "Snakefile")
