"""Records tasks as Prefect's task runs, with their dependencies and their log."""

import logging
from collections.abc import Sequence
from functools import partial
from typing import Any
from uuid import UUID, uuid4

from prefect import Task
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas import FlowRun
from prefect.client.schemas.objects import TaskRunResult
from prefect.context import FlowRunContext, TaskRunContext
from prefect.logging.handlers import APILogHandler
from prefect.task_engine import run_task_sync
from prefect.utilities.urls import url_for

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
        arguments = _with_items([*call.args, *call.keywords.values()])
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
        for made in _with_items([sealed.value]):
            if not isinstance(made, int | str | None):  # Python shares these, so they tell nothing of their maker.
                self._makers[id(made)] = run_id, made
        return sealed.value


def current_run() -> FlowRun:
    context = FlowRunContext.get()
    assert context and context.flow_run
    return context.flow_run


def _with_items(values: list[Any]) -> list[Any]:
    return [*values, *(item for value in values if isinstance(value, list) for item in value)]


def _unseal(inputs: Sealed) -> Sealed:
    return Sealed(inputs.value())
