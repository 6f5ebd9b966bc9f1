"""Whether a disk can take a file."""

import errno
import os
import shutil
from contextlib import suppress
from pathlib import Path

FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def has_room(file: Path, size: int) -> bool:
    """Where the system can, the room is claimed for a moment, since free space says nothing of quotas."""
    probe = file.with_suffix(".room")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        if shutil.disk_usage(file.parent).free < size:
            return False
        with probe.open("wb") as claim, suppress(AttributeError):
            os.posix_fallocate(claim.fileno(), 0, size)
    except OSError as error:
        return error.errno not in FULL
    finally:
        with suppress(OSError):
            probe.unlink()
    return True
