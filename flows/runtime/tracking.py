"""Records tasks and flows as Prefect's task runs and flow runs, with their dependencies and their log."""

import logging
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from typing import Any, TypeVar
from uuid import UUID, uuid4

from prefect import Flow, Task, get_client
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas import FlowRun
from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterId
from prefect.client.schemas.objects import State, TaskRunResult
from prefect.context import FlowRunContext, TaskRunContext
from prefect.events.worker import EventsWorker
from prefect.logging.handlers import APILogHandler, APILogWorker
from prefect.states import Completed, Failed
from prefect.task_engine import run_task_sync
from prefect.utilities.urls import url_for

from ..console.terminal import explain, warn
from .stopping import Stopped, is_stop

Result = TypeVar("Result")

_RECORDS_SECONDS = 20
_PARTING_SECONDS = 2
_PAGE = 200

# On import, so that a Dask worker that is handed a tracked task sends its log too.
_to_prefect = APILogHandler()
_to_prefect.addFilter(lambda _: bool(TaskRunContext.get() or FlowRunContext.get()))
logging.getLogger("wireplan").addHandler(_to_prefect)
logging.getLogger("wireplan").setLevel(logging.INFO)


class Sealed:
    """Prefect can neither hash, walk nor store what is in here, be it a million rows or a password."""

    def __init__(self, value: Any) -> None:
        self.value = value


class Tracker:
    """One flow run: which task made what, and which have ended."""

    def __init__(self) -> None:
        self.ended: set[UUID] = set()
        self._latest: dict[str, UUID] = {}
        self._makers: dict[int, tuple[UUID, Any]] = {}  # By id(). The result is held, so that its id stays its own.

    def link(self) -> str | None:
        return url_for(current_run())

    def run(self, name: str, after: Sequence[str], run_name: str, call: "partial[Any]") -> Any:
        run_id = uuid4()
        try:
            sealed = run_task_sync(task_run_id=run_id, **self.describe(name, after, run_name, call))
            return self.receive(name, run_id, sealed)
        finally:
            self.ended.add(run_id)

    def describe(self, name: str, after: Sequence[str], run_name: str, call: "partial[Any]") -> dict[str, Any]:
        """A task run as Prefect's engine takes it."""
        arguments = [*call.args, *call.keywords.values()]
        arguments += [item for argument in arguments if isinstance(argument, list) for item in argument]
        upstream = [self._makers[id(argument)][0] for argument in arguments if id(argument) in self._makers]
        upstream += [self._latest[earlier] for earlier in after if earlier in self._latest]
        # A name in plain text would be read as a template.
        task = Task(_unseal, name=name, task_run_name=lambda: run_name, cache_policy=NO_CACHE, persist_result=False)
        dependencies = {"inputs": {TaskRunResult(id=each) for each in upstream}}  # pyright: ignore[reportUnhashable]
        return {"task": task, "parameters": {"inputs": Sealed(call)}, "dependencies": dependencies}

    def receive(self, name: str, run_id: UUID, sealed: Any) -> Any:
        """Note that a task run has succeeded, and give its result."""
        self.ended.add(run_id)
        self._latest[name] = run_id
        if not isinstance(sealed.value, int | str | None):  # Python shares these, so they tell nothing of their maker.
            self._makers[id(sealed.value)] = run_id, sealed.value
        return sealed.value


def current_run() -> FlowRun:
    context = FlowRunContext.get()
    assert context and context.flow_run
    return context.flow_run


def final_state(body: Callable[[], None]) -> State:
    """Run a flow's body. A failure's message begins with its cause."""
    try:
        body()
    except Exception as error:
        if is_stop(error):
            raise Stopped from None
        return Failed(message=explain(error))
    return Completed()


def run_as_flow(name: str, run_name: str, body: Callable[[Tracker], Result]) -> Result:
    run, outcome = Tracker(), Future[Result]()

    def keep_outcome() -> None:
        try:
            outcome.set_result(body(run))
        except Exception as error:
            outcome.set_exception(error)
            raise

    flow = Flow(lambda: final_state(keep_outcome), name=name, flow_run_name=lambda: run_name, persist_result=False)
    try:
        state = flow(return_state=True)
        send_records()
        _wait_for_records(state.state_details.flow_run_id, len(run.ended))
    except Exception as error:
        if not outcome.done():
            raise
        warn(f"Prefect could not record the end of this run: {error}")
    finally:
        send_records(_PARTING_SECONDS)
    return outcome.result(timeout=0)


def send_records(seconds: float = _RECORDS_SECONDS) -> None:
    """Hand this process's task records and logs to the server, and hang up."""
    EventsWorker.drain_all(timeout=seconds)
    APILogWorker.drain_all(timeout=seconds)


def _unseal(inputs: Sealed) -> Sealed:
    return Sealed(inputs.value())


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
