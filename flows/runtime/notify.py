"""Tells people of a failure or a worrying KPI, through the Prefect notification block that the settings name."""

from prefect.blocks.abstract import NotificationBlock
from prefect.blocks.core import Block
from prefect.client.schemas import FlowRun
from prefect.context import FlowRunContext
from prefect.logging.loggers import flow_run_logger
from prefect.utilities.urls import url_for

from ...schemas.settings import Settings
from ..console.terminal import warn


def current_run() -> FlowRun:
    context = FlowRunContext.get()
    assert context and context.flow_run
    return context.flow_run


def notify(settings: Settings, run: FlowRun, event: str, details: str) -> None:
    """Log the event and send it. A message that cannot be sent is a warning, and never hides the run's own result."""
    logger = flow_run_logger(run)
    logger.warning("%s", details)
    if not settings.notify.block:
        return
    try:
        block = Block.load(settings.notify.block)
        if not isinstance(block, NotificationBlock):
            raise TypeError("it is not a notification block")
        body = f"{details}\n{url_for(run) or ''}".strip()
        with block.raise_on_failure():
            block.notify(body, subject=f"wireplan: {run.name} {event}")  # pyright: ignore[reportUnusedCoroutine]
    except Exception as error:
        message = f"Could not notify through {settings.notify.block}: {error}"
        logger.error("%s", message)
        warn(message)
