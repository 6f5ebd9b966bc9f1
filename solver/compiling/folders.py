"""Where compiled kernels are kept, in a way that cannot go stale.

numba's own cache misses a change to a callee in another file, and fails at import when it has nowhere to write. So
compiled code goes to a folder named by a hash of the sources that it may call, and goes uncached if that is read-only.
"""

import hashlib
import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock
from platformdirs import user_cache_path

CORE = Path(__file__).parent.parent / "core"
_COMPLETE = "complete"


def package_of(function: Callable[..., Any]) -> Path:
    return Path(inspect.getfile(function)).parent


@cache
def folder_of(package: Path) -> Path:
    """Where a package's kernels are kept. They call only into their own package and `core`."""
    sources = [*sorted(package.glob("*.py")), *sorted(CORE.glob("*.py")), *sorted(Path(__file__).parent.rglob("*.py"))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    return Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("wireplan")) / digest


def can_keep(package: Path) -> bool:
    return _is_writable(folder_of(package))


def is_complete(package: Path) -> bool:
    return (folder_of(package) / _COMPLETE).exists()


@contextmanager
def completing(package: Path) -> Iterator[None]:
    """For a body that loads all of a package's kernels. If another process is compiling them, it waits for that."""
    if is_complete(package) or not can_keep(package):
        yield
        return
    with FileLock(folder_of(package) / "lock"):
        yield
        with suppress(OSError):
            (folder_of(package) / _COMPLETE).touch()


@cache
def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)
