"""The optional last step, which hands the plan to other systems."""

from ...schemas.errors import explain
from ...schemas.settings import Settings
from ...tasks import deliver
from ..runtime.engine import log, task
from . import steps


def deliver_plan(run_id: str | None, settings: Settings) -> str | None:
    """Deliver a stored run, and any that are owed. A failure costs no run: it is returned, as a warning."""
    if not settings.delivery.places or not (run_id or deliver.undelivered(settings.db)):
        return None
    try:
        _deliver(run_id, settings)
    except Exception as error:
        return (
            f"The plan is stored, but not delivered. {explain(error)}\n"
            "The next run delivers it, and so does `wireplan publish` with the same settings."
        )
    return None


@task(name="Deliver the plan", after=[steps.load_warehouse])
def _deliver(run_id: str | None, settings: Settings) -> None:
    run_ids = deliver.deliver_owed(settings.db, settings.delivery, run_id)
    log.info("Delivered %s to %s.", ", ".join(run_ids), deliver.shown(settings.delivery.places))
