"""Lets Snakemake run under a user id that the system has no entry for, as in a container."""

import getpass
import os
from pathlib import Path


def stand_in_for_unknown_user() -> None:
    """Snakemake logs the user's name, and keeps a cache under the user's home."""
    try:
        getpass.getuser()
    except (KeyError, OSError):
        os.environ["USER"] = str(os.getuid())
    spare = str(Path(".snakemake/home").absolute())
    home = os.path.expanduser("~")  # noqa: PTH111
    if home == "~":
        os.environ["HOME"] = spare
    elif not os.access(home, os.W_OK):
        os.environ.setdefault("XDG_CACHE_HOME", spare)
