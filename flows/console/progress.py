"""Shows how far the search is: on a terminal, and as an artifact in Prefect."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import copy_context

from ...solver.compiling import compilation_notice
from ...solver.core.outcome import Watch
from ..runtime.engine import tracker

_ARTIFACT_SECONDS = 2
_COMPILING = "Compiling the solvers, once after installing"

Display = Callable[[float, float], None]
"""Takes the share of the search that is done, and the best cost."""


@contextmanager
def search_progress() -> Iterator[Watch]:
    with ExitStack() as stack:
        displays = [stack.enter_context(_artifact())] if tracker.get() else []
        if sys.stderr.isatty():
            displays.append(stack.enter_context(_bar()))

        def watch(share_done: float, cost: float) -> bool:
            for show in displays:
                show(share_done, cost)
            return False

        yield watch


@contextmanager
def _bar() -> Iterator[Display]:
    """Appears with the first compilation or the search's first report, and leaves no trace."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    columns = "{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), "{task.fields[note]}"
    bar = Progress(*columns, console=Console(stderr=True), transient=True)
    compiling = bar.add_task(_COMPILING, total=None, note="")
    searching = bar.add_task("Searching", total=1, note="", start=False, visible=False)

    def show(share_done: float, cost: float) -> None:
        bar.update(compiling, visible=False)
        bar.start_task(searching)
        bar.update(
            searching, completed=share_done, visible=True, note=f"best cost {cost:,.0f}  [dim]Ctrl-C keeps it[/]"
        )
        bar.start()

    try:
        with compilation_notice(bar.start):
            yield show
    finally:
        if bar.live.is_started:
            bar.stop()


@contextmanager
def _artifact() -> Iterator[Display]:
    """Reports from a thread of its own, so that a slow server does not hold up the search."""
    from prefect.artifacts import create_progress_artifact, update_progress_artifact

    latest, closing = {}, threading.Event()

    def report() -> None:
        artifact_id, last = None, False
        while not last:
            last = closing.wait(_ARTIFACT_SECONDS)
            with suppress(Exception):  # The next report makes up for a lost one.
                if artifact_id:
                    update_progress_artifact(artifact_id, **latest)  # pyright: ignore
                elif latest:
                    artifact_id = create_progress_artifact(key="search-progress", **latest)

    thread = threading.Thread(target=copy_context().run, args=(report,), daemon=True)
    thread.start()
    try:
        yield lambda done, cost: latest.update(progress=min(100 * done, 100), description=f"Best so far: {cost:,.0f}")
    finally:
        closing.set()
        thread.join(timeout=5)
