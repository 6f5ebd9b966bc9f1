"""Works out when each machine is down, and the routings that this leaves."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import polars as pl

from ...schemas.ids import require_id
from ...schemas.inputs import empty
from ...schemas.results.calendar import ClockChanges, CutOffRoutings, Overtime
from ...schemas.results.planning import Shifts
from ...schemas.settings import Settings
from ...schemas.settings import shifts as given
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from .calendar_warnings import with_calendar_warnings
from .master_data import with_master_data_warnings


def derive_machine_time(tables: RunDatabase, settings: Settings) -> None:
    _derive_downtime(tables, settings)
    if "derived.cut_off_routings" not in tables:
        tables["derived.cut_off_routings"] = empty(CutOffRoutings)
    tables.build(["derived.routings", "derived.last_routings", "derived.unusable_routings"])
    tables.change(
        "derived.routings",
        """delete from derived.routings using derived.unusable_routings as unusable
        where routings.order_id = unusable.order_id and routings.machine_id = unusable.machine_id""",
    )
    tables.build(["derived.routing_faults"])
    workers = [machines_working(extra, tables["clean.machines"]) for extra in settings.overtime]
    tables["results.findings"] = with_calendar_warnings(tables, workers)
    tables["results.findings"] = with_master_data_warnings(tables)


def stops_since(tables: Tables, settings: Settings, moment: datetime) -> pl.DataFrame:
    """What `derived.downtime` would be for the time from an earlier moment up to `as_of`."""
    days = max(1, (tables["clean.snapshot"]["as_of"].item() - moment).days + 1)
    earlier = RunDatabase({"clean.downtime": tables["clean.downtime"]})
    # A machine that is out of service now need not have been then.
    earlier["clean.machines"] = tables["clean.machines"].with_columns(available_from=moment)
    earlier["clean.snapshot"] = tables["clean.snapshot"].with_columns(as_of=moment)
    earlier["clean.settings"] = tables["clean.settings"].with_columns(calendar_days=pl.lit(days, pl.Int64))
    _derive_downtime(earlier, settings)
    return earlier["derived.downtime"]


def _derive_downtime(tables: RunDatabase, settings: Settings) -> None:
    machines, first = tables["clean.machines"], tables["clean.snapshot"]["as_of"].item()
    last = first + timedelta(tables["clean.settings"]["calendar_days"].item())
    shifts = [(*_scope(shift, machines), *span) for shift in settings.shifts for span in shift.spans()]
    stretches = [(machines_working(extra, machines), extra.between(first, last)) for extra in settings.overtime]
    overtime = [(machine_id, *span) for workers, spans in stretches for machine_id in workers for span in spans]
    skipped = list(_skipped_times(ZoneInfo(settings.timezone), first, last)) if settings.timezone else []
    tables["clean.shifts"] = pl.DataFrame(shifts, empty(Shifts).schema, orient="row")
    tables["clean.overtime"] = pl.DataFrame(overtime, empty(Overtime).schema, orient="row")
    tables["clean.clock_changes"] = pl.DataFrame(skipped, empty(ClockChanges).schema, orient="row")
    tables.build(["derived.shift_downtime", "derived.downtime"])


def machines_working(hours: given.Overtime, machines: pl.DataFrame) -> list[str]:
    """Raises InputError if the overtime names what `machines` does not have."""
    machine_id, location = _scope(hours, machines)
    return [
        name
        for name, site in machines["machine_id", "location"].rows()
        if machine_id in (None, name) and location in (None, site)
    ]


def _scope(hours: given.Shift | given.Overtime, machines: pl.DataFrame) -> tuple[str | None, str | None]:
    def spelling(name: str | None, column: str) -> str | None:
        subject = "A shift" if isinstance(hours, given.Shift) else "Overtime"
        missing = f"{subject} in the settings is for a {column} that the snapshot's machines do not have:"
        return None if name is None else require_id(name, machines[column], missing)

    return spelling(hours.machine, "machine_id"), spelling(hours.location, "location")


def _skipped_times(zone: ZoneInfo, first: datetime, last: datetime) -> Iterator[tuple[datetime, datetime]]:
    """The stretches of wall-clock time that do not exist. Clocks change on a quarter of an hour."""

    def offset(instant: datetime) -> timedelta:
        return instant.replace(tzinfo=UTC).astimezone(zone).utcoffset() or timedelta(0)

    midnight = first.replace(hour=0, minute=0, second=0)
    for day in (midnight + timedelta(days) for days in range(-1, (last - first).days + 3)):
        before, after = offset(day), offset(day + timedelta(1))
        if after > before:
            quarters = (day + timedelta(minutes=15 * quarter) for quarter in range(97))
            change = next(instant for instant in quarters if offset(instant) == after)
            if change + after > first and change + before < last:
                yield change + before, change + after
