"""The loop that starts each run when it is due, watches it, and accounts for one that does not reach its end."""

import time
from contextlib import suppress
from datetime import datetime
from typing import Any
from uuid import UUID

from prefect.client.schemas import FlowRun
from prefect.client.schemas.objects import State
from prefect.states import Cancelled, Completed, Crashed, Failed

from ...schemas.errors import InputError
from ...schemas.settings import Settings
from ..pipeline.logbook import CUT_OFF, Logbook
from ..pipeline.record import record_lost_run
from ..runtime.clock import utc_now
from ..runtime.cron import next_due
from ..runtime.messages import warn
from ..runtime.notify import Herald
from ..runtime.session import prefect_settings
from ..runtime.stopping import STOPPED, TERMINATED, Stopped, exit_within
from ..unattended import settings_from
from .link import Link
from .run_process import COMPLETED, FAILED, RunProcess
from .run_queue import RunQueue
from .upkeep import Upkeep

WATCH_SECONDS = 2
PARTING_SECONDS = 20
"""A server or a receiver that is silent delays a shutdown no longer."""


class Scheduler:
    def __init__(self, settings: Settings, parameters: dict[str, Any], link: Link) -> None:
        self._settings, self._parameters, self._link = settings, parameters, link
        self._logbook, self._upkeep = Logbook(settings.db), Upkeep(settings, parameters)
        self._owes_a_run = self._logbook.lost_run() is not None
        self._seen_until = self._logbook.last_success() or utc_now()
        """Every run that fell due up to this moment has been made, or is in Prefect's queue."""
        self._made_without_prefect = datetime.min
        self._ends: dict[UUID, State] = {}
        """How the last runs ended, which Prefect may have missed."""

    def run_for_ever(self) -> None:
        while True:
            now = utc_now()
            run = self._link.ask(self._next_run)
            if self._link.is_up:
                self._seen_until = now
            if run:
                self._make(run)
            elif not self._link.is_up and (self._owes_a_run or next_due(self._settings, self._seen_until) <= now):
                self._seen_until = self._made_without_prefect = now
                self._make(None)
            else:
                self._upkeep.tick()
                time.sleep(prefect_settings().runner.poll_frequency)

    def _next_run(self, queue: RunQueue) -> FlowRun | None:
        for run in queue.unfinished_runs():  # None is being made now, so each of these is over.
            if run.id not in self._ends and run.state and run.state.is_cancelling():
                self._ends[run.id] = Cancelled()
            elif run.id not in self._ends:
                self._logbook.note_lost_run(utc_now())
                self._owes_a_run = True
            queue.set_state(run, self._ends.get(run.id) or Crashed(message=CUT_OFF))
        self._ends.clear()
        if run := queue.due_run(self._made_without_prefect) or (queue.new_run() if self._owes_a_run else None):
            queue.claim(run)
        return run

    def _make(self, run: FlowRun | None) -> None:
        self._owes_a_run, started = False, utc_now()
        parameters = run.parameters if run else self._parameters
        process = RunProcess(run and run.id, parameters)
        try:
            code = self._watch(process, run)
        except (Stopped, KeyboardInterrupt):
            exit_within(PARTING_SECONDS)
            process.stop()
            if process.wait(0) not in (COMPLETED, FAILED):
                then = "It is made up when `wireplan serve` starts again."
                self._account_for(run, started, "was stopped", Crashed(message=f"{STOPPED} {then}"), is_owed=True)
            raise
        process.stop()
        if code is None:
            self._account_for(run, started, "was cancelled", Cancelled(message="The run was cancelled in Prefect."))
        elif code not in (COMPLETED, FAILED):
            # It may be Prefect that it could not do without.
            self._owes_a_run = bool(run) and not self._link.ask(lambda _: True)
            self._account_for(run, started, "crashed", Crashed(message=_cause_of_death(code)))
        elif run:
            self._ends[run.id] = Completed() if code == COMPLETED else Failed(message="`wireplan status` says why.")

    def _watch(self, process: RunProcess, run: FlowRun | None) -> int | None:
        """The exit code, or None as soon as the run is cancelled."""
        while (code := process.wait(WATCH_SECONDS)) is None:
            if run and self._link.ask(lambda queue: queue.is_cancelled(run)):
                break
        return code

    def _account_for(
        self, run: FlowRun | None, started: datetime, event: str, end: State, is_owed: bool = False
    ) -> None:
        """A run that did not reach its end: in the warehouse, in Prefect, and to those who watch."""
        settings, cause, name = self._settings, end.message or "", "the run"
        with suppress(InputError):
            settings = settings_from(**(run.parameters if run else self._parameters))
        logbook = Logbook(settings.db)
        logbook.note_lost_run(started)
        record_lost_run(settings, logbook.lost_run() or started, cause)
        if not is_owed:
            logbook.clear_lost_run()
        if run:
            self._ends[run.id] = end
            name = self._link.ask(lambda queue: queue.set_state(run, end) or queue.name_of(run)) or run.name
        warn(cause)
        Herald(settings.notify, name).tell(event, cause)


def _cause_of_death(code: int) -> str:
    if code in (TERMINATED, -15):
        return STOPPED
    hint = " The system does that when it runs out of memory." if code == -9 else ""
    how = f"was killed by signal {-code}" if code < 0 else f"ended with code {code}"
    return f"The run's process {how}, without a result.{hint}"
