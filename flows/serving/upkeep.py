"""Between runs, the schedule publishes what was only kept, and brings the destinations up to the plan in force."""

import time
from contextlib import suppress
from typing import Any

import click

from ...schemas.errors import InputError, explain
from ...schemas.settings import Settings
from ...tasks import deliver, load
from ..pipeline.delivery import not_delivered, reconcile, with_own_out
from ..runtime.messages import printable, warn
from ..runtime.notify import Herald
from ..unattended import settings_from

FIRST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS = 1, 300


class Upkeep:
    """It acts at once when the runs have changed, and then ever less often, so as not to pester the ERP."""

    def __init__(self, settings: Settings, parameters: dict[str, Any]) -> None:
        self._settings, self._parameters = settings, parameters
        self._runs: list[tuple[Any, ...]] = []
        self._pause = self._next_time = 0.0
        self._last_error = ""

    def tick(self) -> None:
        """It never raises, as the next run may be what mends the fault."""
        try:
            if self._is_due():
                self._catch_up()
        except Exception as error:
            if explain(error) != self._last_error:
                self._last_error = explain(error)
                warn(self._last_error)

    def _is_due(self) -> bool:
        runs = load.list_runs(self._settings.db).select("run_id", "kind").rows()
        if runs == self._runs and time.monotonic() < self._next_time:
            return False
        self._pause = min(2 * self._pause, LONGEST_PAUSE_SECONDS) if runs == self._runs else FIRST_PAUSE_SECONDS
        self._runs, self._next_time = runs, time.monotonic() + self._pause
        return bool(runs)

    def _catch_up(self) -> None:
        with suppress(InputError):  # The next run tells of a typo.
            self._settings = settings_from(**self._parameters)
        settings, herald = with_own_out(self._settings), Herald(self._settings.notify, "the schedule")
        if not load.list_runs(settings.db)["published"].all():
            load.load([], settings.db)  # The run that was only kept has said why.
        told = deliver.failing(settings.db)
        result = reconcile(settings)
        if result.done:
            click.echo(printable(message := "\n".join(result.done)))
            herald.tell("has caught up", message)
        if news := [not_delivered(fault) for kind, fault in result.faults.items() if kind not in told]:
            warn(message := "\n".join(news))
            herald.tell("needs attention", message)
