"""The weekly flow as a deployment runs it. Its entry point is `wireplan.flows.deployment.weekly`."""

from pathlib import Path
from typing import Any

import click
from prefect import flow, get_client
from prefect.client.schemas import FlowRun
from prefect.client.schemas.objects import State
from prefect.states import Failed

from ..schemas.errors import InputError
from ..schemas.settings import Settings
from ..schemas.settings.loading import load_settings
from .console.terminal import explain, printable
from .runtime.clock import new_clock
from .runtime.engine import tracked_by
from .runtime.notify import notify
from .runtime.tracking import Tracker
from .weekly import NAME, plan_newest


def _notify_of_crash(flow: Any, flow_run: FlowRun, state: State) -> None:
    """A run that was killed, say for want of memory, can tell nobody. The process that started it does."""
    settings = _settings(flow_run.parameters.get("config"), flow_run.parameters.get("overrides"))
    with get_client(sync_client=True) as client:
        renamed = client.read_flow_run(flow_run.id)
    notify(settings, renamed, "crashed", state.message or "Its process ended without a result.")


def _settings(config: str | None, overrides: dict[str, Any] | None) -> Settings:
    return load_settings(Path(config) if config else None, overrides)


@flow(name=NAME, persist_result=False, on_crashed=[_notify_of_crash])
def weekly(config: str | None = None, overrides: dict[str, Any] | None = None, again: bool = False) -> State:
    """Plan the newest snapshot, and publish the plan.

    Args:
        config: The settings file. It is read anew for each run.
        overrides: Settings that win over the file, as flags do. Prefect stores them, so give no password here.
        again: Plan the snapshot even if it has been planned with the same settings.
    """
    try:
        settings = _settings(config, overrides)
    except InputError as error:
        state = Failed(message=explain(error))
    else:
        with new_clock():
            state = Tracker[None]().track(lambda run: tracked_by(run, plan_newest, settings, again), settings)
    if state.is_failed():
        click.echo(f"Error: {printable(state.message or '')}", err=True)
    return state
