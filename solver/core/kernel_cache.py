"""Keeps compiled kernels on disk, in a way that cannot go stale.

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
from typing import Any, ClassVar

from filelock import FileLock
from numba.core.caching import CompileResultCacheImpl, FunctionCache, NullCache, UserProvidedCacheLocator
from numba.core.runtime.nrt import rtsys
from platformdirs import user_cache_path

CORE = Path(__file__).parent
_COMPLETE = "complete"


def cache_for(function: Callable[..., Any]) -> FunctionCache | NullCache:
    return _Cache(function) if can_keep(Path(inspect.getfile(function)).parent) else NullCache()


@cache
def folder_of(package: Path) -> Path:
    """Where a package's kernels are kept. They call only into their own package and `core`."""
    sources = [*sorted(package.glob("*.py")), *sorted(CORE.glob("*.py"))]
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


class _Locator(UserProvidedCacheLocator):
    """By the sources' content alone, so that an installation which is moved or copied keeps its kernels."""

    def get_cache_path(self) -> str:
        return str(folder_of(Path(self._py_file).parent))

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "_Locator":
        return cls(py_func, py_file)


class _Implementation(CompileResultCacheImpl):
    _locator_classes: ClassVar[list[type]] = [_Locator]  # pyright: ignore[reportIncompatibleVariableOverride]


class _Cache(FunctionCache):
    _impl_class = _Implementation

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            rtsys.initialize(target_context)  # All that loading needs. numba's own method readies the whole compiler.
            return self._load_overload(sig, target_context)
        except Exception:  # A damaged file can fail in any way, and is worth nothing: the kernel is compiled again.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):  # A full disk costs only the next run's time.
            super().save_overload(sig, data)
