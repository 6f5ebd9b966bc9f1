"""Which crew changes a machine over, and how many setters it has at a moment."""

from datetime import datetime, timedelta

from ...schemas.ids import id_key
from ...schemas.settings import Settings
from .facts import Machine
from .uptime import A_MONDAY, WEEK_SECONDS

Scope = tuple[str | None, int | None]


class Crews:
    def __init__(self, settings: Settings) -> None:
        self._hours: dict[Scope, list[tuple[int, int, int]]] = {}
        for entry in settings.crews:
            scope = entry.location and id_key(entry.location.strip()), entry.stage
            self._hours.setdefault(scope, []).extend((*span, entry.size) for span in entry.spans())

    def of(self, machine: Machine) -> Scope | None:
        scopes = ((location, stage) for location in (id_key(machine.location), None) for stage in (machine.stage, None))
        return next((scope for scope in scopes if scope in self._hours), None)

    def size(self, crew: Scope, moment: datetime) -> int:
        second = (moment - A_MONDAY) // timedelta(seconds=1) % WEEK_SECONDS
        # Sunday's night shift runs on into the week's first hours.
        hours = self._hours[crew]
        return sum(size for start, end, size in hours if start <= second < end or second + WEEK_SECONDS < end)
