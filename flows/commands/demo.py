"""`wireplan demo`."""

from typing import TYPE_CHECKING

import click

from .options import SEARCH, json_option, settings_options
from .run import plan_and_report

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.option(
    "--scale",
    type=click.FloatRange(0.01, 20),
    default=1,
    show_default=True,
    help="Orders and machines, as a multiple of the thesis's plant.",
)
@settings_options("db", "out", "label", *SEARCH, "untracked")
@json_option
def demo(scale: float, settings: "Settings", as_json: bool) -> None:
    """Generate a synthetic plant of full size, and plan it.

    The snapshot is written to demo-snapshot in the --out folder. The run is stored like any other, labelled demo.
    """
    from ..runtime.session import prefect_session

    # The synthetic week is the same whenever it is made, so its date is no sign of a stale export.
    timeless = settings.inputs.model_copy(update={"stale_after_days": 0})
    settings = settings.model_copy(update={"label": settings.label or "demo", "inputs": timeless})
    with prefect_session(settings):
        from ...tasks.samples.synthetic import DEMO, write_snapshot

        snapshot = write_snapshot(settings.out / "demo-snapshot", DEMO.model_copy(update={"scale": scale}))
        click.echo(f"Wrote a synthetic snapshot to {snapshot}. Planning it now.", err=True)
        plan_and_report(str(snapshot), settings, None, as_json)
