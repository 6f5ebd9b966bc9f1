"""The numba decorators, with a cache that cannot go stale.

numba's own cache misses a change to a callee in another file, and fails at import when it has nowhere to write. So
compiled code goes to a folder named by a hash of the sources that it may call, and goes uncached if that is read-only.
"""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import config, event
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that may allocate arrays."""
    return _compile(function)


def hot(function: Function) -> Function:
    """Compile a function that allocates nothing. Without reference counting, passing arrays around is free."""
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Like `hot`, for a function so small that a call would cost more than its body."""
    return _compile(function, _nrt=False, forceinline=True)


def inner(function: Function) -> Function:
    """Like `inlined`, but for kernels only: with no entry from Python it compiles much sooner."""
    return _njit(function, _nrt=False, forceinline=True, no_cpython_wrapper=True)


def compilation_timer(report: Callable[[float], None]) -> AbstractContextManager[object]:
    """Reports the seconds that its body spent compiling kernels or loading them from the cache, if any."""
    return event.install_timer("numba:compiler_lock", report)


class _FirstCompilation(event.Listener):
    def __init__(self, tell: Callable[[], None]) -> None:
        self._untold = [tell]

    def on_start(self, event: event.Event) -> None:
        while self._untold:
            self._untold.pop()()

    def on_end(self, event: event.Event) -> None:
        pass


def compilation_notice(tell: Callable[[], None]) -> AbstractContextManager[object]:
    """Calls `tell` once if its body has to compile a kernel that is not in the cache."""
    return event.install_listener("numba:compile", _FirstCompilation(tell))


def _compile(function: Function, **options: bool) -> Function:
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    # numba reads the folder when a function is decorated, so a user's own kernels keep theirs.
    settings: Any = config
    usual, settings.CACHE_DIR = settings.CACHE_DIR, str(folder or "")
    try:
        return _njit(function, cache=folder is not None, nogil=True, **options)
    finally:
        settings.CACHE_DIR = usual


def _njit(function: Function, **options: Any) -> Function:
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


@cache
def _cache_folder(package: Path) -> Path | None:
    # A kernel calls only into its own package and `core`.
    sources = sorted({*package.glob("*.py"), *Path(__file__).parent.glob("*.py")})
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("wireplan")) / digest
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
