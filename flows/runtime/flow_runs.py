"""Runs a flow's body as a flow run in Prefect. Whatever becomes of the server, the body's own outcome stands."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import TypeVar
from uuid import UUID

from prefect import Flow, get_client
from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterId
from prefect.client.schemas.objects import State
from prefect.context import SyncClientContext
from prefect.events.worker import EventsWorker
from prefect.flow_engine import run_flow_sync
from prefect.logging.handlers import APILogWorker
from prefect.states import Completed, Failed

from ...schemas.errors import WireplanError, explain
from .messages import warn
from .session import first_line
from .stopping import Stopped, is_stop
from .tracking import Tracker

Result = TypeVar("Result")

_RECORDS_SECONDS = 20
_PARTING_SECONDS = 2
_PAGE = 200


class NotStartedError(WireplanError):
    """Prefect failed before the body began, which can therefore still run without it."""


class _Local:
    """Prefect sends the flow along with each task that goes to Dask. Its body, with all that it holds, stays here."""

    def __init__(self, body: Callable[[], State]) -> None:
        self.body = body

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return object, ()


def final_state(body: Callable[[], object]) -> State:
    """Run a flow's body. A failure's message begins with its cause."""
    try:
        body()
    except Exception as error:
        if is_stop(error):
            raise Stopped from None
        return Failed(message=explain(error))
    return Completed()


def run_as_flow(name: str, run_name: str, body: Callable[[Tracker], Result]) -> Result:
    tracker, outcome = Tracker(), Future[Result]()
    local = _Local(lambda: final_state(lambda: _kept(outcome, lambda: body(tracker))))
    flow = Flow(lambda: local.body(), name=name, flow_run_name=lambda: run_name, persist_result=False)
    with _reporting(outcome):
        state = flow(return_state=True)
        send_records()
        _wait_for_records(state.state_details.flow_run_id, len(tracker.ended))
    return outcome.result(timeout=0)


def run_as_scheduled(name: str, flow_run_id: UUID, body: Callable[[Tracker], State]) -> State:
    """As a flow run that is on the server already."""
    outcome = Future[State]()
    local = _Local(lambda: _kept(outcome, lambda: body(Tracker())))
    flow = Flow(lambda: local.body(), name=name, persist_result=False)
    with _reporting(outcome), get_client(sync_client=True) as client:
        run_flow_sync(flow, client.read_flow_run(flow_run_id), parameters={}, return_type="state")
        send_records()
    return outcome.result(timeout=0)


def send_records(seconds: float = _RECORDS_SECONDS) -> None:
    """Hand this process's task records and logs to the server, and hang up."""
    EventsWorker.drain_all(timeout=seconds)
    APILogWorker.drain_all(timeout=seconds)


def _kept(outcome: Future[Result], body: Callable[[], Result]) -> Result:
    outcome.set_running_or_notify_cancel()
    try:
        outcome.set_result(body())
    except Exception as error:
        outcome.set_exception(error)
    return outcome.result()


@contextmanager
def _reporting(outcome: Future[Result]) -> Iterator[None]:
    cause = "its flow run ended before it began"
    try:
        with SyncClientContext.get_or_create():  # One client for all, as each new one loads every root certificate.
            yield
    except Exception as error:
        if outcome.running() or is_stop(error):
            raise
        cause = first_line(error)
        if outcome.done():
            warn(f"Prefect could not record the end of this run: {cause}.")
    finally:
        send_records(_PARTING_SECONDS)
    if not (outcome.running() or outcome.done()):
        raise NotStartedError(f"Prefect did not take the run: {cause}.")


def _wait_for_records(flow_run_id: UUID | None, tasks: int) -> None:
    """The server stores a task's record a while after it takes it, and a temporary server is about to be stopped."""
    of_this_run = FlowRunFilter(id=FlowRunFilterId(any_=[flow_run_id] if flow_run_id else []))
    deadline = time.monotonic() + _RECORDS_SECONDS
    with get_client(sync_client=True) as client:
        while time.monotonic() < deadline:
            pages = (client.read_task_runs(flow_run_filter=of_this_run, offset=at) for at in range(0, tasks, _PAGE))
            if sum(bool(run.state and run.state.is_final()) for page in pages for run in page) >= tasks:
                return
            time.sleep(0.03)
    warn("Prefect's server has not yet stored the record of every task.")
