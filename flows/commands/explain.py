"""`wireplan explain`."""

import dataclasses
import json
from functools import partial
from typing import TYPE_CHECKING

import click

from ..runtime.messages import printable
from .options import json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("order")
@click.option("--run", metavar="RUN", help="The run: its id or its label.  [default: latest]")
@settings_options("db")
@click.option("--all", "in_full", is_flag=True, help="List every machine and every order ahead.")
@json_option
def explain(order: str, run: str | None, settings: "Settings", in_full: bool, as_json: bool) -> None:
    """Say why an order is planned as it is, and why it is late.

    It gives the reasons for its machines, lots and spool type, and the alternatives that the rules exclude.
    Of an order that has left the snapshot, it says what became of it.
    """
    from ...tasks.explain import TABLES_READ, explain_order
    from ...tasks.load.actuals import outcome_of
    from ...tasks.load.read import read_stored_plan
    from ..console.explanation import explanation_text

    tables = read_stored_plan(settings.db, run, TABLES_READ)
    explanation = explain_order(tables, order, partial(outcome_of, settings.db))
    if as_json:
        click.echo(json.dumps(dataclasses.asdict(explanation), default=str))
    else:
        click.echo(printable(explanation_text(explanation, in_full)))
