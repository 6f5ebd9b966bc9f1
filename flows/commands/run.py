"""`wireplan run`."""

import os
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ...schemas.errors import WireplanError
from ..runtime.messages import note, warn
from .options import SEARCH, json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("snapshot")
@settings_options("db", "out", "label", *SEARCH, "searches", "dask_address", "as_of", "from_run", "strict", "untracked")
@click.option(
    "--plan",
    "plan_file",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="An edited plan.xlsx or plan.csv. Its edits hold until they are taken back.",
)
@click.option("--draft", is_flag=True, help="Store the plan without putting it in force; `adopt` does that.")
@json_option
def run(snapshot: str, settings: "Settings", plan_file: Path | None, draft: bool, as_json: bool) -> None:
    """Plan a snapshot, audit the plan and publish it.

    SNAPSHOT is a folder, a zip, a workbook or a database URL. Ctrl-C in the search keeps the best plan so far.
    With no settings file, a replan has the shifts and the other plant rules of the run that it starts from.
    """
    from ...schemas.settings.loading import CONFIG_VARIABLE

    has_file = click.get_current_context().params["config"] or os.environ.get(CONFIG_VARIABLE)
    if (settings.from_run or plan_file) and not has_file:
        settings = _with_the_bases_rules(settings, plan_file)
    plan_and_report(snapshot, settings, plan_file, as_json, draft)


def _with_the_bases_rules(settings: "Settings", plan_file: Path | None) -> "Settings":
    from ..pipeline.inheritance import run_to_carry, with_inherited_rules

    with suppress(WireplanError):  # The run meets the same fault, and records it.
        if base := run_to_carry(settings, plan_file):
            settings, inherited, other_goal = with_inherited_rules(settings, base)
            for say, message in ((note, inherited), (warn, other_goal)):
                if message:
                    say(message)
    return settings


def compile_ahead(settings: "Settings") -> None:
    """Before the slow imports, so that a first run compiles its search beside them."""
    from ...tasks.solve.kernels import start_compiling_the_search

    if settings.solver == "joint":
        start_compiling_the_search()


def plan_and_report(
    snapshot: str, settings: "Settings", plan_file: Path | None, as_json: bool, draft: bool = False
) -> None:
    from ..runtime.session import prefect_session

    with prefect_session(settings):
        compile_ahead(settings)
        from ..console.summary import print_summary
        from ..run import plan_snapshot

        print_summary(plan_snapshot(settings, snapshot, plan_file, draft), settings, as_json)
