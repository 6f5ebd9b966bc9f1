"""Tells people of a failure or a worrying KPI, through the Prefect notification block that the settings name."""

from prefect.blocks.abstract import NotificationBlock
from prefect.blocks.core import Block
from prefect.logging import get_run_logger
from prefect.runtime import flow_run

from ..schemas.settings import Settings
from .terminal import warn


def notify(settings: Settings, event: str, details: str) -> None:
    """Log the event and send it. A message that cannot be sent is a warning, and never hides the run's own result."""
    logger = get_run_logger()
    logger.warning("%s", details)
    if not settings.notify.block:
        return
    try:
        block = Block.load(settings.notify.block)
        if not isinstance(block, NotificationBlock):
            raise TypeError("it is not a notification block")
        with block.raise_on_failure():
            block.notify(f"{details}\n{flow_run.ui_url or ''}".strip(), subject=f"wireplan: {flow_run.name} {event}")  # pyright: ignore[reportUnusedCoroutine]
    except Exception as error:
        message = f"Could not notify through {settings.notify.block}: {error}"
        logger.error("%s", message)
        warn(message)
