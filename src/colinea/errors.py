"""The errors that users are expected to meet. Each message names the file, cause and remedy."""

import errno


class ColineaError(Exception):
    """An expected failure, shown as one message without a traceback."""

    exit_status = 1


class InputError(ColineaError):
    """A file is missing, unreadable, malformed or past a limit."""


class UsageError(ColineaError):
    """A flag, setting or config entry is wrong."""

    exit_status = 2


def is_lack_of_memory(error: BaseException | None) -> bool:
    """Whether memory ran out, even if a reader has reworded that as an error of its own."""
    if error is None:
        return False
    refused = isinstance(error, OSError) and error.errno == errno.ENOMEM
    return refused or isinstance(error, MemoryError) or is_lack_of_memory(error.__context__)
