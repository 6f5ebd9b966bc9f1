"""Adds and lifts stops, for a machine, a location or, with neither, the whole plant."""

from datetime import datetime

import polars as pl

from ....schemas.errors import InputError
from ....schemas.ids import require_id
from ....schemas.inputs.machine_time import NO_END
from ....sql.runner import Tables
from .rows import with_rows, with_values


def with_stop(
    tables: Tables, start: datetime, end: datetime = NO_END, machine_id: str | None = None, location: str | None = None
) -> Tables:
    """The changed table. Without an `end` the machines go out of service."""
    machines = machines_named(tables, machine_id, location)
    rows = [{"machine_id": name, "start": start, "end": end} for name in machines]
    return {"clean.downtime": with_rows(tables["clean.downtime"], rows)}


def without_stops(
    tables: Tables,
    start: datetime | None = None,
    end: datetime = NO_END,
    machine_id: str | None = None,
    location: str | None = None,
) -> Tables:
    """The changed tables, in which no downtime lies between `start`, by default `as_of`, and `end`.

    Raises InputError if none did. The gaps between shifts stay: overtime fills those.
    """
    as_of = tables["clean.snapshot"]["as_of"].item()
    start = max(start or as_of, as_of)
    is_named = pl.col("machine_id").is_in(machines_named(tables, machine_id, location))
    is_out = is_named & (pl.col("available_from") == NO_END)
    machines = tables["clean.machines"]
    outages = [{"machine_id": name, "start": as_of, "end": NO_END} for name in machines.filter(is_out)["machine_id"]]
    stops = with_rows(tables["clean.downtime"], outages)
    is_lifted = is_named & (pl.col("start") < end) & (pl.col("end") > start)
    lifted = stops.filter(is_lifted)
    if lifted.is_empty():
        raise InputError(
            f"{machine_id or location or 'the plant'} has no downtime to lift in that time. "
            "To work between shifts, add overtime."
        )
    before = lifted.filter(pl.col("start") < start).with_columns(end=start)
    after = lifted.filter(pl.col("end") > end).with_columns(start=end)
    return {
        "clean.downtime": pl.concat([stops.filter(~is_lifted), before, after]).sort("line", "machine_id", "start"),
        "clean.machines": with_values(machines, is_out, available_from=as_of),
    }


def machines_named(tables: Tables, machine_id: str | None, location: str | None) -> list[str]:
    """Raises InputError for what the base run does not have, and so also checks a scenario's shifts and overtime."""
    machines = tables["clean.machines"]
    if machine_id is not None:
        return [require_id(machine_id, machines["machine_id"], "the base run has no machine")]
    if location is not None:
        machines = machines.filter(location=require_id(location, machines["location"], "the base run has no location"))
    return machines["machine_id"].to_list()
