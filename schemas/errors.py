"""The faults that reach a user as a message and an exit code, never as a traceback."""


class WireplanError(Exception):
    """A run failed for a cause that the message states, with its remedy."""

    exit_code = 1


class InputError(WireplanError):
    """The data, the settings or the command is at fault, so trying again cannot help."""

    exit_code = 2
