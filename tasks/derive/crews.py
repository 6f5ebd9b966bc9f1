"""Works out which crew covers each machine, and how many setters it has at each time of the week."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import polars as pl

from ...schemas.ids import require_id
from ...schemas.inputs import empty
from ...schemas.results.crews import CrewMachines, CrewShifts
from ...schemas.settings import Settings
from ...schemas.settings.shifts import DAY_SECONDS, Crew
from ...sql.database import RunDatabase
from ..findings import Finding

WEEK_SECONDS = 7 * DAY_SECONDS
LONGEST_SHIFT_SECONDS = 12 * 3600
USUAL_HANDOVERS = range(6 * 3600, 2 * WEEK_SECONDS, 8 * 3600)
"""Longer hours are shown as shifts that begin at 06:00, 14:00 and 22:00."""
WORK = {1: "Drawing", 2: "Bunching", None: "Both stages"}


class Scope(NamedTuple):
    location: str | None
    stage: int | None

    @property
    def name(self) -> str:
        return f"{WORK[self.stage]} everywhere" if self.location is None else f"{WORK[self.stage]} at {self.location}"


def derive_crews(tables: RunDatabase, settings: Settings) -> list[Finding]:
    """Raises InputError if a crew is for a location that the snapshot does not have."""
    machines, entries = tables["clean.machines"], defaultdict[Scope, list[Crew]](list)
    for entry in settings.crews:
        missing = "A crew in the settings is for a location that the snapshot's machines do not have:"
        location = None if entry.location is None else require_id(entry.location, machines["location"], missing)
        entries[Scope(location, entry.stage)].append(entry)
    covers = {}
    for machine_id, location, stage in machines["machine_id", "location", "stage"].rows():
        scopes = Scope(location, stage), Scope(location, None), Scope(None, stage), Scope(None, None)
        if scope := next((scope for scope in scopes if scope in entries), None):
            covers[machine_id] = scope.name
    names = set(covers.values())
    shifts = [(scope.name, *shift) for scope, own in entries.items() if scope.name in names for shift in _shifts(own)]
    tables["derived.crew_machines"] = pl.DataFrame(sorted(covers.items()), empty(CrewMachines).schema, orient="row")
    tables["derived.crew_shifts"] = pl.DataFrame(sorted(shifts), empty(CrewShifts).schema, orient="row")
    remedy = "To add setters to a crew, give them exactly its location and stage."
    return [
        Finding("crew_covers_nothing", None, None, f'the crew "{scope.name}" has no machine of its own', remedy)
        for scope in entries
        if scope.name not in names
    ]


def _shifts(entries: list[Crew]) -> list[tuple[int, int, int]]:
    """The week from the first handover on, as starts, ends and sizes."""
    spans = [(start, end, entry.size) for entry in entries for start, end in entry.spans()]

    def size_at(second: int) -> int:
        return sum(size for start, end, size in spans if (second - start) % WEEK_SECONDS < end - start)

    edges = {
        edge % WEEK_SECONDS
        for start, end, _ in spans
        for edge in (start, end)
        if end - start < DAY_SECONDS or size_at(edge) != size_at(edge - 1)
    } or {USUAL_HANDOVERS[0]}
    for start, end in _around_the_week(edges):
        if end - start > LONGEST_SHIFT_SECONDS and size_at(start):
            edges |= {edge % WEEK_SECONDS for edge in USUAL_HANDOVERS if start < edge < end}
    return [(start, end, size_at(start)) for start, end in _around_the_week(edges)]


def _around_the_week(edges: set[int]) -> list[tuple[int, int]]:
    return list(pairwise([*sorted(edges), min(edges) + WEEK_SECONDS]))
