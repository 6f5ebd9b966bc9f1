"""Compiles with nothing but numba's documented options. The plans are the same, and come more slowly."""

from collections.abc import Callable, Collection
from typing import Any

import numba

from .folders import can_keep, folder_of, package_of


def kernel(function: Callable[..., Any], switched_off: Collection[str]) -> Any:
    package = package_of(function)
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder_of(package))  # pyright: ignore
    try:
        return numba.njit(nogil=True, error_model="numpy", cache=can_keep(package))(function)
    finally:
        numba.config.CACHE_DIR = usual  # pyright: ignore


def kernel_part(function: Callable[..., Any]) -> Any:
    return numba.njit(error_model="numpy")(function)


def kernel_argument(bundle: type, has_switches: bool) -> None:
    """numba takes a named tuple as it is."""
