"""`wireplan what-if`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..runtime.messages import printable, warn
from .options import SEARCH, json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command("what-if")
@click.argument("scenarios", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--run", metavar="RUN", help="The base run: its id or its label.  [default: latest]")
@settings_options("db", "out", *SEARCH, "dask_address", "untracked")
@json_option
def what_if(scenarios: Path, run: str | None, settings: "Settings", as_json: bool) -> None:
    """Plan scenarios from a run, and compare them side by side.

    A scenario is not in force until you `adopt` it. It is searched as the base run was, unless a flag says otherwise.
    A new order with no `due` gets the date that is likely to be kept, and earlier ones with who pays for them.
    SCENARIOS is a TOML file such as:

    \b
      [[scenario]]
      name = "M03 down"
      downtime = [{ machine_id = "M03", start = 2026-11-10, end = 2026-11-12T06:00:00 }]

    \b
      [[scenario]]
      name = "Work Sunday"
      overtime = [{ location = "L3", days = ["sun"] }]
      orders = [{ order_id = "4712", must_be_on_time = true }]

    \b
      [[scenario]]
      name = "When can we promise it?"
      new_orders = [{ order_id = "R1", like = "4711", spool_count = 6 }]
    """
    from ...schemas.scenarios import ScenarioFile
    from ...schemas.settings.loading import load_toml
    from ..runtime.session import prefect_session

    wanted = load_toml(scenarios, ScenarioFile).scenario
    with prefect_session(settings):
        from ..console.scenarios import what_if_json, what_if_text
        from ..what_if import run_scenarios

        result = run_scenarios(settings, wanted, run)
        click.echo(json.dumps(what_if_json(result), default=str) if as_json else printable(what_if_text(result)))
        for warning in result.warnings:
            warn(warning)
