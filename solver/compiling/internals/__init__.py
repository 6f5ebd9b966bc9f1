"""All that leans on numba's internals. It offers what `plain` does."""

from collections.abc import Callable, Collection
from typing import Any

import numba

from .bundles import kernel_argument
from .cache import cache_for
from .one_pass import OPTIONS, KernelPart, one_pass_compiler

__all__ = ["kernel", "kernel_argument", "kernel_part"]


def kernel(function: Callable[..., Any], switched_off: Collection[str] = ()) -> Any:
    options: dict[str, Any] = OPTIONS | {"_nrt": False, "pipeline_class": one_pass_compiler(switched_off)}
    compiled: Any = numba.njit(nogil=True, **options)(function)
    compiled._cache = cache_for(function)
    return compiled


def kernel_part(function: Callable[..., Any]) -> Any:
    return KernelPart(function, kernel)
