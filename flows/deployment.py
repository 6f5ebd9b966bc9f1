"""The weekly flow as a deployment runs it. Its entry point is `wireplan.flows.deployment.weekly`."""

from pathlib import Path
from typing import Any

import click
from prefect import flow
from prefect.states import Failed, State

from ..schemas.errors import InputError
from ..schemas.settings.loading import load_settings
from .clock import new_clock
from .terminal import explain, printable
from .tracking import Tracker
from .weekly import NAME, plan_newest


@flow(name=NAME, persist_result=False)
def weekly(config: str | None = None, overrides: dict[str, Any] | None = None, again: bool = False) -> State:
    """Plan the newest snapshot, and publish the plan.

    Args:
        config: The settings file. It is read anew for each run.
        overrides: Settings that win over the file, as flags do. Prefect stores them, so give no password here.
        again: Plan the snapshot even if it has been planned with the same settings.
    """
    try:
        settings = load_settings(Path(config) if config else None, overrides)
    except InputError as error:
        state = Failed(message=explain(error))
    else:
        with new_clock():
            state = Tracker[None]().track(lambda: plan_newest(settings, again), settings)
    if state.is_failed():
        click.echo(f"Error: {printable(state.message or '')}", err=True)
    return state
