"""Tables, configs and alignments as text, however they were saved."""

import codecs
import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

from colinea.errors import InputError
from colinea.io.source import AnyPath, ChunkReader, Source, open_source, warn

MAX_TEXT_BYTES = 1 << 28


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


_FALLBACK = "colinea.cp1252"
codecs.register_error(_FALLBACK, _as_windows_1252)


def decode(data: bytes) -> str:
    """UTF-8, with any bytes that are not UTF-8 read as Windows-1252."""
    return data.decode("utf-8", _FALLBACK)


def text_stream(chunks: Iterable[bytes]) -> TextIO:
    """Chunks as a text file that is decoded like `decode`, and whose lines end in LF."""
    return io.TextIOWrapper(io.BufferedReader(ChunkReader(chunks)), "utf-8", _FALLBACK)


@contextmanager
def open_text(path: AnyPath) -> Iterator[TextIO]:
    """A file, pipe or "-" as text with LF line ends, whatever its encoding and compression."""
    with open_source(path) as source, text_stream(_checked(source)) as stream:
        yield stream


def read_text(path: AnyPath) -> str:
    """The whole of `open_text`, for files that are meant to be small."""
    with open_source(path) as source, text_stream(_checked(source, MAX_TEXT_BYTES)) as stream:
        return stream.read()


def _checked(source: Source, limit: int | None = None) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder("utf-8")()
    utf8 = True
    size = 0
    for chunk in source.chunks:
        size += len(chunk)
        if limit and size > limit:
            raise InputError(
                f"{source.label}: over {limit >> 20} MiB, too large for a table or config; "
                "check the path"
            )
        if b"\0" in chunk:
            raise InputError(f"{source.label}: not text, or damaged; check the path")
        try:
            if utf8:
                decoder.decode(chunk)
        except UnicodeDecodeError:
            utf8 = False
            warn(f"{source.label}: not UTF-8, so read as Windows-1252; check accented letters")
        yield chunk
