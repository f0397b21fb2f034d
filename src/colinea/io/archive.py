"""Files inside a ZIP archive. A *member* has the path `archive.zip/folder/file`.

Members are read where they are: nothing is unpacked, so no name in an archive is ever written to.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import IO, TYPE_CHECKING, NamedTuple

from colinea.errors import InputError

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

ZIP_SIGNATURE = b"PK\x03\x04"


class Member(NamedTuple):
    """An open member, its size, and the bytes that it takes in the archive."""

    file: IO[bytes]
    size: int
    packed_size: int


def is_archive(path: Path) -> bool:
    """Whether a path is a regular file that starts as a ZIP archive does."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(len(ZIP_SIGNATURE)) == ZIP_SIGNATURE
    except (OSError, ValueError):
        return False


def file_on_disk(path: Path) -> Path:
    """The archive that a path leads into, or else the path itself."""
    if os.path.lexists(path):
        return path
    return next(filter(is_archive, path.parents), path)


def member_of(path: Path) -> dict[str, str]:
    """What a job needs beside `file_on_disk` to find a file: nothing, or its `member` name."""
    archive = file_on_disk(path)
    return {} if archive == path else {"member": path.relative_to(archive).as_posix()}


def member_size(path: Path) -> int:
    """The bytes of a member when unpacked, or 0 if the path leads to none."""
    archive = file_on_disk(path)
    if archive == path:
        return 0
    return _sizes(archive, archive.stat().st_mtime_ns).get(path, 0)


@lru_cache(maxsize=4)
def _sizes(archive: Path, _changed: int) -> dict[Path, int]:
    """Kept, or sizing every genome of a download would read its index once for each."""
    with _opened(archive) as opened:
        return {archive / name: info.file_size for name, info in _members(opened).items()}


def list_members(archive: Path) -> list[Path]:
    """The path of every file in an archive."""
    with _opened(archive) as opened:
        return [archive / name for name in _members(opened)]


@contextmanager
def open_member(path: Path) -> Iterator[Member]:
    """Open a member. Reading it may raise any of the errors of `zipfile` and `zlib`."""
    from zipfile import ZIP_DEFLATED, ZIP_STORED

    archive = file_on_disk(path)
    with _opened(archive) as opened:
        info = _members(opened).get(PurePosixPath(path.relative_to(archive)))
        if info is None:
            raise InputError(f"{path}: no such file in the archive; check the path")
        if info.flag_bits & 1:
            raise InputError(f"{path}: the archive is encrypted; unpack it first")
        # The library sets no bound on what one read of its other methods expands to.
        if info.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise InputError(f"{path}: packed by a method other than deflate; unpack it first")
        try:
            file = opened.open(info)
        except Exception as error:
            raise damaged_archive(archive, error) from error
        with file:
            yield Member(file, info.file_size, min(info.compress_size, archive.stat().st_size))


def damaged_archive(label: object, error: Exception) -> InputError:
    """The error for whatever `zipfile` raised: a damaged field shows as one of many classes."""
    return InputError(f"{label}: the ZIP archive is cut off or damaged ({error}); copy it again")


def _opened(archive: Path) -> "ZipFile":
    from zipfile import ZipFile

    try:
        return ZipFile(archive)
    except Exception as error:
        raise damaged_archive(archive, error) from error


def _members(opened: "ZipFile") -> "dict[PurePosixPath, ZipInfo]":
    """By name, less folders and names that lead out of the archive."""
    members = {}
    for info in opened.infolist():
        # Some Windows tools part folders with a backslash.
        text = info.filename.replace("\\", "/")
        name = PurePosixPath(text)
        if name.parts and not (text.endswith("/") or name.is_absolute() or ".." in name.parts):
            members[name] = info
    return members
