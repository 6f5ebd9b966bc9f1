"""Adds and lifts stops, for a machine, a location or the whole plant."""

import polars as pl

from ....schemas.edits import LiftStop, Span, Stop
from ....schemas.errors import InputError
from ....schemas.ids import find_id
from ....schemas.inputs.machine_time import NO_END
from ....sql.runner import Tables
from ...validate.mending.stops import EVERY_MACHINE
from .machines import known_machine, machines_at
from .rows import AlreadySoError, with_rows, with_values


def add_stop(tables: Tables, stop: Stop) -> Tables:
    """Without an `end` the machines go out of service."""
    span = {"start": stop.start or tables["clean.snapshot"]["as_of"].item(), "end": min(stop.end or NO_END, NO_END)}
    rows = [{"machine_id": name} | span for name in _machines_of(tables, stop)]
    return {"clean.downtime": with_rows(tables["clean.downtime"], rows)}


def is_stopped(tables: Tables, stop: Stop) -> bool:
    """Whether each of its machines has a stop already that covers what is left of this one."""
    as_of, machines = tables["clean.snapshot"]["as_of"].item(), tables["clean.machines"]
    start, end = max(stop.start or as_of, as_of), min(stop.end or NO_END, NO_END)
    covering = tables["clean.downtime"].filter(pl.col("start") <= start, pl.col("end") >= end)
    stopped = {*covering["machine_id"], *machines.filter(pl.col("available_from") >= end)["machine_id"]}
    return stopped >= set(_machines_of(tables, stop))


def with_stop_ends(tables: Tables, lift: LiftStop) -> LiftStop:
    lifted, _ = _lifted_and_others(tables, lift)
    return lift if lifted.is_empty() else lift.model_copy(update={"stop_ends": tuple(sorted(set(lifted["end"])))})


def lift_stops(tables: Tables, lift: LiftStop) -> Tables:
    """Raises InputError if there is no downtime in that time. The gaps between shifts stay: overtime fills those."""
    as_of = tables["clean.snapshot"]["as_of"].item()
    start, end = max(lift.start or as_of, as_of), lift.end or NO_END
    lifted, others = _lifted_and_others(tables, lift)
    if lifted.is_empty():
        raise AlreadySoError(
            f"there is no downtime to lift for `{lift.location or lift.machine_id}` in that time. "
            "To work between shifts, add `overtime`."
        )
    before = lifted.filter(pl.col("start") < start).with_columns(end=start)
    after = lifted.filter(pl.col("end") > end).with_columns(start=end)
    return {
        "clean.downtime": pl.concat([others, before, after]).sort("line", "machine_id", "start"),
        "clean.machines": with_values(tables["clean.machines"], _is_out(tables, lift), available_from=as_of),
    }


def _lifted_and_others(tables: Tables, lift: LiftStop) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The stops, among which a machine that is out of service has one with no end."""
    as_of = tables["clean.snapshot"]["as_of"].item()
    out = tables["clean.machines"].filter(_is_out(tables, lift))["machine_id"]
    stops = with_rows(tables["clean.downtime"], [{"machine_id": name, "start": as_of, "end": NO_END} for name in out])
    is_lifted = pl.all_horizontal(
        pl.col("machine_id").is_in(_machines_of(tables, lift)),
        pl.col("start") < (lift.end or NO_END),
        pl.col("end") > max(lift.start or as_of, as_of),
        pl.col("end").is_in(list(lift.stop_ends)) if lift.stop_ends else True,
    )
    return stops.filter(is_lifted), stops.filter(~is_lifted)


def _is_out(tables: Tables, span: Span) -> pl.Expr:
    return pl.col("machine_id").is_in(_machines_of(tables, span)) & (pl.col("available_from") == NO_END)


def _machines_of(tables: Tables, stop: Span) -> list[str]:
    typed, there = stop.machine_id, machines_at(tables, stop.location)
    if not typed or (typed.lower() in EVERY_MACHINE and not find_id(typed, there)):
        return there
    if (machine_id := known_machine(tables, typed)) not in there:
        raise InputError(f"{machine_id} is not at `{stop.location}`. Name the machine or the location, not both.")
    return [machine_id]
