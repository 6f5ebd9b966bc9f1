"""Steps and flows, each defined once. Tracked, they are Prefect's tasks and flows; untracked, plain calls."""

import functools
import pkgutil
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Concatenate, Generic, ParamSpec, TypeVar

from ...schemas.settings import Settings
from .clock import current_clock, new_clock
from .retries import retrying
from .session import prefect_session

if TYPE_CHECKING:
    from .tracking import Tracker

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Jobs = Mapping[str, tuple[Any, ...]]
"""The arguments of several calls of one step, by the name that each call goes by."""

tracker: ContextVar["Tracker | None"] = ContextVar("tracker", default=None)
"""Set in the body of a tracked flow. It is unset within a step, so that a step is one task whatever it calls."""


@dataclass(frozen=True)
class Step(Generic[Arguments, Result]):
    name: str
    function: Callable[Arguments, Result]
    retried: bool

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with current_clock().timing(self.name):
            return self.run(self.name, functools.partial(self.function, *args, **kwargs))

    def run(self, run_name: str, call: Callable[[], Result]) -> Result:
        if active := tracker.get():
            return active.run_task(self.name, run_name, self.retried, functools.partial(_untracked, call))
        return retrying(call) if self.retried else call()

    def __reduce__(self) -> tuple[Any, ...]:
        # By name, as a function travels; a decorated function's name leads to its step.
        return _find_step, (self.name, f"{self.function.__module__}:{self.function.__qualname__}", self.retried)


def step(name: str, retried: bool = False) -> Callable[[Callable[Arguments, Result]], Step[Arguments, Result]]:
    """Make a function a step of a flow. A step that is `retried` is tried again after a passing I/O fault."""
    return lambda function: Step(name, function, retried)


def flow(
    name: str, run_name: Callable[..., str]
) -> Callable[[Callable[Concatenate[Settings, Arguments], Result]], Callable[Concatenate[Settings, Arguments], Result]]:
    """Make a function a flow. Its first argument is the settings, and `run_name` takes the same arguments as it."""

    def decorate(
        body: Callable[Concatenate[Settings, Arguments], Result],
    ) -> Callable[Concatenate[Settings, Arguments], Result]:
        @functools.wraps(body)
        def run(settings: Settings, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            call = functools.partial(_timed, body, settings, *args, **kwargs)
            if settings.untracked:
                return call()
            with prefect_session(settings) as session:
                from .tracking import run_as_flow

                return run_as_flow(name, run_name(settings, *args, **kwargs), call, settings, session)

        return run

    return decorate


def in_background(
    step: Step[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Future[Result]:
    """Start a step on a thread of this machine, while the flow goes on."""
    pool = ThreadPoolExecutor(1)
    future = pool.submit(copy_context().run, functools.partial(step, *args, **kwargs))
    pool.shutdown(wait=False)
    return future


def fan_out(step: Step[..., Result], jobs: Jobs, settings: Settings, threads: int = 1) -> dict[str, Result]:
    """Run independent calls of a step: over Dask if the settings name a scheduler, else here, `threads` at a time."""
    results = dict(as_finished(step, jobs, settings, threads))
    return {name: results[name] for name in jobs}


def as_finished(
    step: Step[..., Result], jobs: Jobs, settings: Settings, threads: int = 1
) -> Generator[tuple[str, Result], None, None]:
    """Like `fan_out`, but gives each result when it is ready. Closing the generator drops the jobs that remain."""
    calls = {name: functools.partial(_job, step, arguments) for name, arguments in jobs.items()}
    with current_clock().timing(step.name):
        if settings.dask_address:
            from .cluster import run_on_cluster

            yield from run_on_cluster(settings.dask_address, step.name, calls, tracker.get())
        elif threads == 1:
            yield from ((name, step.run(name, call)) for name, call in calls.items())
        else:
            pool = ThreadPoolExecutor(threads)
            try:
                names = {pool.submit(copy_context().run, step.run, name, call): name for name, call in calls.items()}
                yield from ((names[future], future.result()) for future in as_completed(names))
            finally:
                pool.shutdown(cancel_futures=True)


def _job(step: Step[..., Result], arguments: tuple[Any, ...]) -> Result:
    return _timed(step.function, *arguments)


def _timed(function: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Result:
    with new_clock():
        return function(*args, **kwargs)


def _untracked(call: Callable[[], Result]) -> Result:
    token = tracker.set(None)
    try:
        return call()
    finally:
        tracker.reset(token)


def _find_step(name: str, path: str, retried: bool) -> Step[..., Any]:
    found = pkgutil.resolve_name(path)
    return found if isinstance(found, Step) else Step(name, found, retried)
