"""Keeps two runs from writing into one folder."""

import errno
import fcntl
import os
import warnings
from pathlib import Path

from colinea.errors import UsageError


def lock(folder: Path, file: Path | None = None) -> int:
    """Lock `folder` until the returned descriptor is closed or the process ends, however it ends.

    Network file systems share a lock between hosts only if it is on a `file`.
    """
    descriptor = os.open(file, os.O_RDWR | os.O_CREAT, 0o666) if file else os.open(folder, 0)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EACCES):
            os.close(descriptor)
            raise UsageError(
                f"{folder}: another run is writing here; wait for it or choose another folder"
            ) from None
        warnings.warn(f"{folder} cannot be locked; start one run at a time in it", stacklevel=2)
    return descriptor
