"""Loads kernels from their package's folder without readying the compiler, and survives a damaged file."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar

from numba.core.caching import CompileResultCacheImpl, FunctionCache, NullCache, UserProvidedCacheLocator
from numba.core.runtime.nrt import rtsys

from .. import folders


def cache_for(function: Callable[..., Any]) -> FunctionCache | NullCache:
    return _Cache(function) if folders.can_keep(folders.package_of(function)) else NullCache()


class _Locator(UserProvidedCacheLocator):
    """By the sources' content alone, so that an installation which is moved or copied keeps its kernels."""

    def get_cache_path(self) -> str:
        return str(folders.folder_of(Path(self._py_file).parent))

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
