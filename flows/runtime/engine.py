"""`@task` and `@flow`, after Prefect's own. Tracked, they make its task and flow runs; untracked, plain calls.

Prefect takes seconds to import, so only a tracked run imports `tracking`. All else happens here, the same way for both:
timing, retries, threads and Dask.
"""

import errno
import functools
import logging
import os
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import TYPE_CHECKING, Any, Concatenate, Generic, ParamSpec, TypeVar

from ...schemas.retries import retried
from ...schemas.settings import Settings
from ...schemas.settings.notify import Notify
from ...solver.core.signals import as_done
from .clock import current_clock, new_clock
from .cluster import run_on_cluster
from .messages import warn
from .notify import Herald, heralded
from .session import prefect_session
from .stopping import STOPPED, is_stop

if TYPE_CHECKING:
    from .tracking import Tracker

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

RETRY_DELAYS_SECONDS = (1, 5, 20)
_LASTING_TYPES = (FileExistsError, FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError)
_LASTING_CODES = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.ENAMETOOLONG)

log = logging.getLogger("wireplan")
"""In a tracked run, this is the log of the task or the flow that is running."""
log.addHandler(logging.NullHandler())

tracker: ContextVar["Tracker | None"] = ContextVar("tracker", default=None)
"""Set in the body of a tracked flow. It is unset within a task, so that a task is one task whatever it calls."""


class Task(Generic[Arguments, Result]):
    def __init__(self, fn: Callable[Arguments, Result], name: str, after: Sequence["Task"], retries: int) -> None:
        functools.update_wrapper(self, fn)
        self.fn, self.name, self.after, self.retries = fn, name, [each.name for each in after], retries

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with current_clock().timing(self.name):
            return self._run(self.name, functools.partial(self._with_retries, *args, **kwargs))

    def submit(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Future[Result]:
        """Start the task on a thread of this machine, while the flow goes on."""
        return in_background(functools.partial(self, *args, **kwargs))

    def map(
        self, jobs: Mapping[str, tuple[Any, ...]], dask_address: str | None, threads: int = 1
    ) -> Generator[tuple[str, Result], None, None]:
        """Run the task on each job's arguments, over Dask or else here, and give each name and result when ready.

        Closing the generator drops the jobs that remain.
        """
        calls = {name: functools.partial(self._on_own_clock, *arguments) for name, arguments in jobs.items()}
        with current_clock().timing(self.name):
            if dask_address:
                yield from run_on_cluster(dask_address, calls, self.name, self.after, tracker.get())
            elif threads == 1:
                yield from ((name, self._run(name, call)) for name, call in calls.items())
            else:
                pool = ThreadPoolExecutor(threads)
                try:
                    names = {pool.submit(copy_context().run, self._run, *job): job[0] for job in calls.items()}
                    yield from ((names[future], future.result()) for future in as_done(names))
                finally:
                    pool.shutdown(cancel_futures=True)

    def __reduce__(self) -> str:
        return self.fn.__qualname__  # It travels to a Dask worker by name, as a function does.

    def _run(self, run_name: str, call: "functools.partial[Result]") -> Result:
        active = tracker.get()
        with _tracked_by(None):
            return active.run(self.name, self.after, run_name, call) if active else call()

    def _on_own_clock(self, *arguments: Any) -> Result:
        with new_clock():
            return self._with_retries(*arguments)

    def _with_retries(self, *args: Any, **kwargs: Any) -> Result:
        return retried(functools.partial(self.fn, *args, **kwargs), _is_passing, RETRY_DELAYS_SECONDS[: self.retries])


def task(
    *, name: str, after: Sequence[Task[..., Any]] = (), retries: int = 0
) -> Callable[[Callable[Arguments, Result]], Task[Arguments, Result]]:
    """Make a function a task. `retries` is for passing I/O faults only.

    In Prefect's graph a task depends on those whose results it is passed. Tables pass through the run's database
    instead, so `after` names the tasks whose tables it reads or whose check it needs, if they have run.
    """
    return lambda fn: Task(fn, name, after, retries)


def flow(
    *, name: str, flow_run_name: Callable[..., str]
) -> Callable[[Callable[Concatenate[Settings, Arguments], Result]], Callable[Concatenate[Settings, Arguments], Result]]:
    """Make a function a flow. Its first argument is the settings, and `flow_run_name` takes the same arguments."""

    def decorate(
        fn: Callable[Concatenate[Settings, Arguments], Result],
    ) -> Callable[Concatenate[Settings, Arguments], Result]:
        @functools.wraps(fn)
        def run(settings: Settings, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            run_name = flow_run_name(settings, *args, **kwargs)

            def body(active: "Tracker | None", outage: str | None = None) -> Result:
                with running(settings, run_name, active) as herald:
                    if outage:
                        warn(message := f"{outage} The run goes on without Prefect.")
                        herald.tell("has lost Prefect", message)
                    try:
                        return fn(settings, *args, **kwargs)
                    except BaseException as error:
                        if is_stop(error):
                            herald.tell("was stopped", STOPPED)
                        raise

            with prefect_session(settings) as session:
                if not session:
                    return body(None)
                from .flow_runs import NotStartedError, run_as_flow

                with session.connected() as outage:
                    try:
                        return body(None, outage) if outage else run_as_flow(name, run_name, body)
                    except NotStartedError as error:
                        refusal = str(error)
                    return body(None, refusal)

        return run

    return decorate


def in_background(call: Callable[[], Result]) -> Future[Result]:
    """On a thread of its own, as a part of the flow that is running."""
    pool = ThreadPoolExecutor(1)
    future = pool.submit(copy_context().run, call)
    pool.shutdown(wait=False)
    return future


@contextmanager
def running(settings: Settings, run_name: str, active: "Tracker | None") -> Iterator[Herald]:
    """Around a flow's body: its clock, its tracker, and the herald that tells of its failure."""
    herald = Herald(Notify() if settings.untracked else settings.notify, run_name, active and active.link())
    if active:
        herald.check()
    with new_clock(), _tracked_by(active), heralded(herald):
        yield herald


@contextmanager
def _tracked_by(active: "Tracker | None") -> Iterator[None]:
    token = tracker.set(active)
    try:
        yield
    finally:
        tracker.reset(token)


def _is_passing(error: Exception) -> bool:
    """A dropped connection or a share that does not answer may mend itself. A missing file and a full disk do not."""
    if not isinstance(error, OSError) or isinstance(error, _LASTING_TYPES):
        return False
    # Polars gives the system's words, but not its code.
    return not any(error.errno == code or os.strerror(code) in str(error) for code in _LASTING_CODES)
