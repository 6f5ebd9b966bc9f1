"""`wireplan export`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..console.terminal import printable
from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.argument("run", required=False)
@click.option("--all-runs", is_flag=True, help="Write the rows of every run.")
@settings_options("db")
def export(folder: Path, run: str | None, all_runs: bool, settings: "Settings") -> None:
    """Write a run's tables as Parquet files.

    RUN is an id or a label, by default the latest run. FOLDER gets a file for each table, such as
    results.orders.parquet.
    """
    if run and all_runs:
        raise click.UsageError("Give RUN or --all-runs, not both.")
    from ...tasks.load.export import export_parquet

    files = export_parquet(settings.db, folder, run, all_runs)
    click.echo(printable(f"Wrote {len(files)} Parquet files to {folder}"))
