"""The weekly flow as a deployment runs it. Its entry point is `wireplan.flows.deployment.weekly`."""

from typing import Any

import click
from prefect import flow, get_client
from prefect.client.schemas import FlowRun
from prefect.client.schemas.objects import State
from prefect.utilities.urls import url_for

from .runtime.engine import running
from .runtime.flow_runs import final_state
from .runtime.messages import printable
from .runtime.notify import Herald
from .runtime.tracking import Tracker
from .unattended import settings_from, settings_or_notify
from .weekly import NAME, configured_name, plan_newest


def _notify_of_end(flow: Any, flow_run: FlowRun, state: State) -> None:
    """A run that was killed or cancelled can tell nobody. The worker that started it does."""
    with get_client(sync_client=True) as client:
        renamed = client.read_flow_run(flow_run.id)
    herald = Herald(settings_from(**flow_run.parameters).notify, renamed.name, url_for(renamed))
    herald.tell("crashed" if state.is_crashed() else "was cancelled", state.message or "It ended without a result.")


@flow(name=NAME, persist_result=False, on_crashed=[_notify_of_end], on_cancellation=[_notify_of_end])
def weekly(
    config: str | None = None, overrides: dict[str, Any] | None = None, again: bool = False, accept: bool = False
) -> State:
    """Plan the newest snapshot, and publish the plan.

    Args:
        config: The settings file. It is read anew for each run.
        overrides: Settings that win over the file, as flags do. Prefect stores them, so give no password here.
        again: Plan the snapshot even if it has been planned with the same settings.
        accept: Plan the snapshot even if it would be held back.
    """
    return plan_as_deployed(Tracker(), config, overrides, again, accept)


def plan_as_deployed(
    tracker: Tracker | None,
    config: str | None = None,
    overrides: dict[str, Any] | None = None,
    again: bool = False,
    accept: bool = False,
) -> State:
    def body() -> None:
        settings = settings_or_notify(config, overrides)
        with running(settings, configured_name(settings), tracker):
            plan_newest(settings, again, accept)

    state = final_state(body)
    if state.is_failed():
        click.echo(f"Error: {printable(state.message or '')}", err=True)
    return state
