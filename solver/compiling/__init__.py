"""The decorators that compile kernels with numba.

With the numba that `internals` was written for, kernels compile sooner and run faster. Any other gets `plain`.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from . import plain

Function = TypeVar("Function", bound=Callable[..., Any])
Bundle = TypeVar("Bundle", bound=type)

KNOWN_NUMBA = "0.68."

try:
    if not numba.__version__.startswith(KNOWN_NUMBA):
        raise ImportError
    from . import internals as compiler
except (ImportError, AttributeError):
    compiler = plain


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing. Passing arrays around in it is free."""
    return kernel_without()(function)


def kernel_without(*switches: str) -> Callable[[Function], Function]:
    """Like `kernel`, for callers that have these switches off, which makes it quicker."""
    return lambda function: cast(Function, compiler.kernel(function, switches))


def kernel_part(function: Function) -> Function:
    """A function that allocates nothing and is compiled into the kernels that call it. Python may call it too."""
    return cast(Function, compiler.kernel_part(function))


def kernel_argument(bundle: Bundle) -> Bundle:
    """A named tuple of arrays that kernels hand to each other. They can only read its members."""
    compiler.kernel_argument(bundle, has_switches=False)
    return bundle


def with_switches(bundle: Bundle) -> Bundle:
    """A `kernel_argument` whose booleans `kernel_without` can turn off."""
    compiler.kernel_argument(bundle, has_switches=True)
    return bundle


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
