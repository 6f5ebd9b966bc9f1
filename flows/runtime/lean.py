"""Tunes Python for a process that is wireplan's own. The Python API leaves its caller's process as it is."""

import atexit
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class _Absent:
    """Has packages pass for not installed, until a library that cannot do without them is imported."""

    def __init__(self, packages: tuple[str, ...], needed_by: tuple[str, ...]) -> None:
        self._packages, self._needed_by = packages, needed_by

    def find_spec(self, fullname: str, path: Any = None, target: Any = None) -> None:
        if fullname in self._packages and not any(library in sys.modules for library in self._needed_by):
            raise ModuleNotFoundError(f"No module named '{fullname}'", name=fullname)


@contextmanager
def lean_process() -> Iterator[None]:
    # The libraries bring a great many objects that never die. Searching them for garbage, now and at exit, is slow.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    # A thread that comes back from DuckDB or the disk waits this long for one that runs Python, hundreds of times.
    sys.setswitchinterval(0.0005)
    # Pandera and pyarrow import pandas wherever they find it, which takes as long as validating a week.
    sys.meta_path.insert(0, finder := _Absent(("pandas",), needed_by=("ortools", "dask")))
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
