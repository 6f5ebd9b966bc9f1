"""`wireplan run`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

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
    help="An edited plan.xlsx or plan.csv as the plan in force; its pins hold.",
)
@json_option
def run(snapshot: str, settings: "Settings", plan_file: Path | None, as_json: bool) -> None:
    """Plan a snapshot, audit the plan and publish it.

    SNAPSHOT is a folder, a zip, a workbook or a database URL. Ctrl-C in the search keeps the best plan so far.
    """
    plan_and_report(snapshot, settings, plan_file, as_json)


def compile_ahead(settings: "Settings") -> None:
    """Before the slow imports, so that a first run compiles its search beside them."""
    from ...tasks.solve.kernels import start_compiling_the_search

    if settings.solver == "joint":
        start_compiling_the_search()


def plan_and_report(snapshot: str, settings: "Settings", plan_file: Path | None, as_json: bool) -> None:
    from ..runtime.session import prefect_session

    with prefect_session(settings):
        compile_ahead(settings)
        from ..console.summary import print_summary
        from ..run import plan_snapshot

        print_summary(plan_snapshot(settings, snapshot, plan_file), settings, as_json)
