"""The command: `python -m benchmarks.closed_loop`."""

import json

import click

from .play import METHODS, play
from .world import invent_world


@click.command()
@click.argument("methods", nargs=-1, type=click.Choice(list(METHODS)))
@click.option("--seed", default=1, show_default=True, help="Of the plant and all that happens to it.")
@click.option("--scale", default=1.0, show_default=True, help="As a multiple of the thesis's plant.")
@click.option("--days", type=click.IntRange(2), default=28, show_default=True, help="Of new orders and breakdowns.")
@click.option("--load", default=0.7, show_default=True, help="A week's new orders, as a share of the first book.")
@click.option("--settings", "given", default='{"seconds": 10}', show_default=True, help="For every run, as JSON.")
def main(methods: tuple[str, ...], seed: int, scale: float, days: int, load: float, given: str) -> None:
    """Print a line of JSON for each method, with the measures of what the floor really did under it."""
    world = invent_world(seed, scale, days, load)
    for method in methods or METHODS:
        outcome = play(world, METHODS[method] | json.loads(given))
        click.echo(
            json.dumps({"method": method, "orders": len(world.orders)} | {k: round(v, 3) for k, v in outcome.items()})
        )


if __name__ == "__main__":
    main()
