"""Runs steps as Prefect tasks and flows as Prefect flows."""

import time
from collections.abc import Callable
from typing import Any, Generic, TypeVar
from uuid import UUID

from prefect import Flow, Task, get_client
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterId
from prefect.client.schemas.objects import State
from prefect.events.worker import EventsWorker
from prefect.logging.handlers import APILogWorker
from prefect.states import Completed, Failed

from ...schemas.settings import Settings
from ..console.terminal import explain, warn
from . import retries
from .engine import tracker
from .notify import current_run, notify
from .session import Session

Result = TypeVar("Result")

_RECORDS_SECONDS = 20
_PAGE = 200


class Tracker(Generic[Result]):
    """The body of one flow run. It holds the result itself, where Prefect can neither hash, walk nor store it."""

    result: Result

    def __init__(self) -> None:
        self.error: Exception | None = None
        self.ended: list[str] = []
        """The tasks whose records are due."""

    def task(self, name: str, run_name: str, retried: bool = False) -> Task[[Callable[[], Any]], Any]:
        """A task that makes the call it is given. The call's arguments, a password perhaps, stay out of the record."""
        return Task(
            _make_call,
            name=name,
            task_run_name=lambda: run_name,  # Plain text would be read as a template.
            cache_policy=NO_CACHE,
            persist_result=False,
            retries=len(retries.DELAYS_SECONDS) if retried else 0,
            retry_delay_seconds=list(retries.DELAYS_SECONDS),
            retry_condition_fn=_should_retry,
        )

    def run_task(self, name: str, run_name: str, retried: bool, call: Callable[[], Any]) -> Any:
        try:
            return self.task(name, run_name, retried)(call)
        finally:
            self.ended.append(run_name)

    def track(self, body: Callable[[], Result], settings: Settings) -> State:
        """Run a flow's body, and give the flow's final state. A failure's message begins with its cause."""
        token = tracker.set(self)
        try:
            self.result = body()
        except Exception as error:
            self.error = error
            notify(settings, current_run(), "failed", explain(error))
            return Failed(message=explain(error))
        finally:
            tracker.reset(token)
        return Completed()


def run_as_flow(
    name: str, run_name: str, body: Callable[[], Result], settings: Settings, session: Session | None
) -> Result:
    assert session
    run: Tracker[Result] = Tracker()

    def tracked() -> State:
        return run.track(body, settings)

    flow = Flow(tracked, name=name, flow_run_name=lambda: run_name, persist_result=False)
    with session.connected():
        try:
            state = flow(return_state=True)
            send_records()
            _wait_for_records(state.state_details.flow_run_id, len(run.ended))
        except Exception as error:
            if not run.error and not hasattr(run, "result"):
                raise
            warn(f"Prefect could not record the end of this run: {error}")
        finally:
            send_records()
    if run.error:
        raise run.error
    return run.result


def send_records(seconds: float = _RECORDS_SECONDS) -> None:
    """Hand this process's task records and logs to the server, and hang up."""
    EventsWorker.drain_all(timeout=seconds)
    APILogWorker.drain_all(timeout=seconds)


def _make_call(call: Callable[[], Any]) -> Any:
    return call()


def _should_retry(task: Any, task_run: Any, state: State) -> bool:
    return retries.is_passing(state.data)


def _wait_for_records(flow_run_id: UUID | None, tasks: int) -> None:
    """The server stores a task's record a while after it takes it, and a temporary server is about to be stopped."""
    of_this_run = FlowRunFilter(id=FlowRunFilterId(any_=[flow_run_id] if flow_run_id else []))
    deadline = time.monotonic() + _RECORDS_SECONDS
    with get_client(sync_client=True) as client:
        while time.monotonic() < deadline:
            pages = (client.read_task_runs(flow_run_filter=of_this_run, offset=at) for at in range(0, tasks, _PAGE))
            if sum(bool(run.state and run.state.is_final()) for page in pages for run in page) >= tasks:
                return
            time.sleep(0.1)
    warn("Prefect's server has not yet stored the record of every task.")
