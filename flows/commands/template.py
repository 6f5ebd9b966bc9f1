"""`wireplan template`."""

from pathlib import Path

import click

from ..runtime.messages import printable


@click.command()
@click.argument("path", type=click.Path(path_type=Path))
def template(path: Path) -> None:
    """Write a small example snapshot to fill in, with each column explained.

    A PATH that ends in .xlsx becomes a workbook, and any other a folder of CSV files. A commented plant.toml is written
    beside them, unless there is one already.
    """
    from ...tasks.samples.template import write_template

    settings = write_template(path)
    click.echo(printable(f"Wrote {path}. Its settings are in {settings}."))
    check = f"wireplan validate {path} --config {settings}"
    click.echo(printable(f"Put your own rows in place of the examples, then: {check}"))
