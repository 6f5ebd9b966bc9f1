"""Which faults are worth another try, and when."""

import errno
import os
import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")

DELAYS_SECONDS = (1.0, 5.0, 20.0)

_LASTING_TYPES = (FileExistsError, FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError)
_LASTING_CODES = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.ENAMETOOLONG)


def is_passing(error: object) -> bool:
    """A dropped connection or a share that does not answer may mend itself. Bad data and a full disk do not."""
    if not isinstance(error, OSError) or isinstance(error, _LASTING_TYPES):
        return False
    # Polars gives the system's words, but not its code.
    return not any(error.errno == code or os.strerror(code) in str(error) for code in _LASTING_CODES)


def retrying(call: Callable[[], Result]) -> Result:
    """Retries for an untracked run. In a tracked one Prefect makes them, and shows each."""
    for delay in DELAYS_SECONDS:
        try:
            return call()
        except OSError as error:
            if not is_passing(error):
                raise
            time.sleep(delay)
    return call()
