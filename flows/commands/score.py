"""`wireplan score`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..runtime.messages import printable, warn
from .options import json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings

BREACHES_SHOWN = 20


@click.command()
@click.argument("snapshot")
@click.argument("plan", required=False, type=click.Path(path_type=Path))
@click.option("--all", "show_all", is_flag=True, help=f"List every broken rule, not the first {BREACHES_SHOWN}.")
@click.option("--retime", is_flag=True, help="If it breaks a rule, keep its machines and its order, and time it anew.")
@settings_options("as_of", "strict")
@json_option
def score(snapshot: str, plan: Path | None, show_all: bool, retime: bool, settings: "Settings", as_json: bool) -> None:
    """List the rules that a plan breaks, and give its scorecard and its cost.

    PLAN is a plan.csv or an edited plan.xlsx; by default, the snapshot's current_plan. Give the --config that the plan
    was made with. Exits 1 if a rule is broken. Nothing is written.
    """
    from ..console.score import score_text
    from ..score import score_plan

    scored = score_plan(snapshot, plan, settings, retime=retime)
    if scored.findings:
        warn("\n".join(["The snapshot has findings:", *scored.findings]))
    for warning in scored.verdict.warnings:
        warn(warning)
    if as_json:
        click.echo(json.dumps(scored.as_json()))
    else:
        click.echo(printable(score_text(scored, None if show_all else BREACHES_SHOWN)))
    if scored.verdict.breaches:
        raise click.exceptions.Exit(1)
