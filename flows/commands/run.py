"""`wireplan run`."""

import click


@click.command()
def run() -> None:
    """Plan a snapshot."""
