"""The library that compresses what is written."""

from functools import cache
from typing import Any


@cache
def quickest_zlib() -> Any:
    """xopen brings isal wherever it exists, and it is several times as quick as zlib."""
    try:
        from isal import isal_zlib
    except ImportError:
        import zlib

        return zlib
    return isal_zlib
