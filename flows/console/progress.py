"""Shows how far the search is: on a terminal, and as an artifact in Prefect."""

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import copy_context

import click

from ...solver.core.compiled import compilation_notice
from ...solver.core.outcome import Watch
from ..runtime.engine import tracker

_ARTIFACT_SECONDS = 2
_COMPILING = "Compiling the solvers. This takes about a minute, once after installing."


class _Bar:
    """Appears with the search's first report, and leaves no trace."""

    def __init__(self) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

        note = TextColumn("best cost {task.fields[cost]:,.0f}  [dim]Ctrl-C keeps it[/]")
        self._progress = Progress(
            "Searching", BarColumn(), TaskProgressColumn(), note, console=Console(stderr=True), transient=True
        )
        self._task = self._progress.add_task("", total=1, cost=0)

    def show(self, share_done: float, cost: float) -> None:
        self._progress.update(self._task, completed=share_done, cost=cost)
        self._progress.start()

    def close(self) -> None:
        if self._progress.live.is_started:
            self._progress.stop()


class _Artifact:
    """Reports from a thread of its own, so that a slow server does not hold up the search."""

    def __init__(self) -> None:
        self._latest: tuple[float, float] | None = None
        self._closing = threading.Event()
        self._thread = threading.Thread(target=copy_context().run, args=(self._report,), daemon=True)
        self._thread.start()

    def show(self, share_done: float, cost: float) -> None:
        self._latest = share_done, cost

    def close(self) -> None:
        self._closing.set()
        self._thread.join(timeout=5)

    def _report(self) -> None:
        from prefect.artifacts import create_progress_artifact, update_progress_artifact

        artifact_id, closing = None, False
        while not closing:
            closing = self._closing.wait(_ARTIFACT_SECONDS)
            if self._latest:
                percent, description = min(100 * self._latest[0], 100), f"Best cost so far: {self._latest[1]:,.0f}"
                with suppress(Exception):  # The next report makes up for a lost one.
                    if artifact_id:
                        update_progress_artifact(artifact_id, percent, description)  # pyright: ignore
                    else:
                        artifact_id = create_progress_artifact(percent, "search-progress", description)


@contextmanager
def search_progress() -> Iterator[Watch]:
    displays: list[_Bar | _Artifact] = []
    if sys.stderr.isatty():
        displays.append(_Bar())
    if tracker.get():
        displays.append(_Artifact())

    def watch(share_done: float, cost: float) -> bool:
        for display in displays:
            display.show(share_done, cost)
        return False

    with ExitStack() as stack:
        if sys.stderr.isatty():
            stack.enter_context(compilation_notice(lambda: click.echo(_COMPILING, err=True)))
        for display in displays:
            stack.callback(display.close)
        yield watch
