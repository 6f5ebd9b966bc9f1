"""`wireplan export`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ...schemas.passwords import is_database, without_password
from ..runtime.messages import printable, warn
from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("place")
@click.argument("run", required=False)
@click.option("--all-runs", is_flag=True, help="Write the rows of every run.")
@click.option("--delivery", is_flag=True, help="Write to a folder what [delivery] does, and not every table.")
@settings_options("db")
def export(place: str, run: str | None, all_runs: bool, delivery: bool, settings: "Settings") -> None:
    """Write a run to Parquet files or to a database.

    PLACE is a folder, which gets a file for each table, such as results.orders.parquet, and for the views of
    latest, trends and actuals. Or it is a database's URL, which gets the operations, orders and KPIs.
    RUN is an id or a label, by default the latest run.
    """
    if run and all_runs:
        raise click.UsageError("Give RUN or --all-runs, not both.")
    target = place if is_database(place) else Path(os.path.expanduser(place))  # noqa: PTH111 - it never raises
    if isinstance(target, Path) and target.is_file():
        raise click.UsageError(f"{target} is a file. Name a folder, or a database by its URL.")
    if isinstance(target, Path) and not delivery:
        from ...tasks.load.export import export_parquet

        files = export_parquet(settings.db, target, run, all_runs)
        click.echo(printable(f"Wrote {len(files)} Parquet files to {target}"))
        return
    from ...tasks import deliver, load

    run_ids = [load.find_run(settings.db, run)]
    if all_runs:
        run_ids = load.list_runs(settings.db).filter(kind="plan")["run_id"].to_list()
    for warning in deliver.export_plans(settings.db, run_ids, target, settings.delivery.prefix):
        warn(warning)
    what = f"run {run_ids[0]}" if len(run_ids) == 1 else f"{len(run_ids)} runs"
    click.echo(printable(f"Delivered {what} to {without_password(str(target))}"))
