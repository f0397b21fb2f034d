"""The errors that users are expected to meet. Each message names the file, cause and remedy."""


class ColineaError(Exception):
    """An expected failure, shown as one message without a traceback."""

    exit_status = 1


class InputError(ColineaError):
    """A file is missing, unreadable, malformed or past a limit."""


class UsageError(ColineaError):
    """A flag, setting or config entry is wrong."""

    exit_status = 2
