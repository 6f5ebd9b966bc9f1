"""The decorators that compile kernels with numba."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, NoReturn, TypeVar, cast

import numba
from numba.core import event
from numba.core.registry import CPUDispatcher

from .kernel_cache import cache_for

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that may allocate arrays."""
    return _compile(function)


def allocation_free_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing. Without reference counting, passing arrays around is free."""
    return _compile(function, _nrt=False)


def inlined_kernel(function: Function) -> Function:
    """Like `allocation_free_kernel`, for a function so small that a call would cost more than its body."""
    return _compile(function, _nrt=False, forceinline=True)


def kernel_part(function: Function) -> Function:
    """Like `inlined_kernel`, but only kernels can call it. With no entry from Python it compiles much sooner."""
    part = _njit(function, _nrt=False, forceinline=True, no_cpython_wrapper=True)
    part.__class__ = _KernelPart
    return cast(Function, part)


class _KernelPart(CPUDispatcher):
    def __call__(self, *args: object, **kwargs: object) -> NoReturn:
        # numba would jump to the entry that it was told not to make.
        raise TypeError(f"{self.py_func.__name__} is a part of a kernel, and cannot be called from Python.")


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
    compiled = _njit(function, nogil=True, **options)
    compiled._cache = cache_for(function)
    return cast(Function, compiled)


def _njit(function: Callable[..., Any], **options: Any) -> Any:
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    return numba.njit(**options)(function)
