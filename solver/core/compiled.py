"""The decorators that compile kernels with numba."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from .bundles import WITH_SWITCHES, pass_by_pointer
from .kernel_cache import cache_for
from .quick_compiling import OPTIONS, KernelPart, one_pass_compiler

Function = TypeVar("Function", bound=Callable[..., Any])
Bundle = TypeVar("Bundle", bound=type)


def kernel(function: Function) -> Function:
    """Compile a function that may allocate arrays."""
    return _compile(function)


def allocation_free_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing. It compiles sooner, and passing arrays around in it is free."""
    return kernel_without()(function)


def kernel_without(*switches: str) -> Callable[[Function], Function]:
    """Like `allocation_free_kernel`, with these switches always off, which makes it quicker."""
    return lambda function: _compile(function, _nrt=False, pipeline_class=one_pass_compiler(switches))


def kernel_part(function: Function) -> Function:
    """A function that allocates nothing and is compiled into the kernels that call it. Python may call it too."""
    return cast(Function, KernelPart(function, allocation_free_kernel))


def kernel_argument(bundle: Bundle) -> Bundle:
    """A named tuple of arrays that kernels hand to each other. They can only read its members."""
    pass_by_pointer(bundle)
    return bundle


def with_switches(bundle: Bundle) -> Bundle:
    """A `kernel_argument` whose booleans `kernel_without` can turn off."""
    WITH_SWITCHES.add(bundle)
    return kernel_argument(bundle)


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


def _compile(function: Function, **options: Any) -> Function:
    compiled: Any = numba.njit(nogil=True, **OPTIONS, **options)(function)
    compiled._cache = cache_for(function)
    return compiled
