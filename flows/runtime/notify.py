"""Tells people what became of a run, through the block that `[notify]` names. It works while Prefect is down."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from ...schemas.errors import WireplanError, explain
from ...schemas.passwords import masked
from ...schemas.settings.notify import Notify
from .messages import warn
from .stopping import is_stop

log = logging.getLogger("wireplan")


@dataclass
class Herald:
    """Speaks for one run, or for the schedule."""

    settings: Notify
    name: str
    link: str | None = None

    def tell(self, event: str, details: str) -> None:
        """A message that cannot be sent is a warning, and never hides the run's own result."""
        try:
            self.send(event, details)
        except WireplanError as error:
            log.error("%s", error)
            warn(str(error))

    def send(self, event: str, details: str) -> None:
        if self.settings.block:
            from .blocks import read_block
            from .channels import send

            subject, body = " ".join(f"wireplan: {self.name} {event}".split()), f"{details}\n{self.link or ''}".strip()
            try:
                send(read_block(self.settings.block), self.settings, masked(subject), masked(body))
            except WireplanError as error:
                raise WireplanError(f"Could not notify through {self.settings.block}: {error}") from None

    def check(self) -> None:
        """Warn of a block that will not do, and renew the copy that serves while Prefect is down."""
        if self.settings.block:
            from .blocks import read_block
            from .channels import check

            try:
                check(read_block(self.settings.block), self.settings)
            except WireplanError as error:
                warn(f"Notifications through {self.settings.block} will not work: {error}")


_herald: ContextVar[Herald | None] = ContextVar("herald", default=None)


def herald() -> Herald:
    """That of the flow that is running. Outside one, and with `--untracked`, it tells nobody."""
    return _herald.get() or Herald(Notify(), "")


@contextmanager
def heralded(by: Herald) -> Iterator[None]:
    """Tell of a failure. SIGTERM is for the caller, which alone can know if the run was cancelled."""
    token = _herald.set(by)
    try:
        yield
    except Exception as error:
        if not is_stop(error):
            log.warning("%s", explain(error))
            by.tell("failed", explain(error))
        raise
    finally:
        _herald.reset(token)
