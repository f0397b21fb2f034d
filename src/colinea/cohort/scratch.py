"""A file for what would not fit into memory."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import numpy as np


class Scratch:
    """Pieces are added at its end, and read back by their place."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def add(self, piece: bytes | np.ndarray) -> int:
        """Where the piece starts."""
        start = self._file.tell()
        self._file.write(piece if isinstance(piece, bytes) else piece.tobytes())
        self._file.flush()
        return start

    def read(self, start: int, end: int) -> bytes:
        """Not through a mapping, whose pages would count as the job's memory."""
        return os.pread(self._file.fileno(), end - start, start) if start < end else b""


@contextmanager
def scratch_in(folder: Path) -> Iterator[Scratch]:
    """The file has no name, so not even a kill leaves it behind."""
    with tempfile.TemporaryFile(dir=folder) as file:
        yield Scratch(file)
