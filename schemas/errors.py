"""The faults that reach a user as a message and an exit code, never as a traceback."""

import os

from .passwords import masked


class WireplanError(Exception):
    """A run failed for a cause that the message states, with its remedy."""

    exit_code = 1


class InputError(WireplanError):
    """The data, the settings or the command is at fault, so trying again cannot help."""

    exit_code = 2


def explain(error: Exception) -> str:
    """Any error as a message whose first line is the cause, and that holds no password."""
    return masked(_worded(error))


def _worded(error: Exception) -> str:
    if isinstance(error, WireplanError):
        return str(error)
    if isinstance(error, OSError):
        cause = os.strerror(error.errno) if error.errno else str(error)
        return f"{cause}: {error.filename}" if error.filename else cause
    return f"{type(error).__name__}: {error}\nThis is a fault in wireplan. `wireplan --debug ...` shows where."
