"""`wireplan publish`."""

from typing import TYPE_CHECKING

import click

from ...schemas.errors import InputError, WireplanError, explain
from ..runtime.messages import printable, warn
from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@settings_options("db")
def publish(settings: "Settings") -> None:
    """Publish the runs that were only kept, and bring the files and [delivery] up to the plan in force."""
    from ...tasks import load

    try:
        run_ids = load.publish(settings.db)
        done = f"Published {', '.join(run_ids)} in {settings.db}." if run_ids else f"No run waits for {settings.db}."
        click.echo(printable(done))
    finally:  # A warehouse that is held need not keep the plan from the ERP.
        for warning in load.damaged_runs(settings.db):
            warn(warning)
        _deliver(settings)


def _deliver(settings: "Settings") -> None:
    from ..pipeline.delivery import reconcile

    reconciled = reconcile(settings)
    for line in reconciled.done:
        click.echo(printable(line))
    for remark in reconciled.remarks:
        warn(remark)
    if faults := list(reconciled.faults.values()):
        kind = InputError if isinstance(faults[0], InputError) else WireplanError
        raise kind("\n".join(map(explain, faults)))
