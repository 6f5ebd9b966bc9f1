"""What the sheets for the floor are made from. They are of a run, never of a plan that is still being edited."""

from datetime import UTC, datetime, time, timedelta
from typing import Any

import polars as pl

from ...schemas.inputs.machine_time import NO_END
from ...sql.runner import Tables
from .chart_data import as_columns
from .floor_lists import floor_rows, with_instructions
from .standing import warning_of

HOUR, WEEK = 3600, 604_800
SHIFT_SECONDS, LONGEST_SHIFT_SECONDS = 8 * HOUR, 12 * HOUR
AROUND_THE_CLOCK = [(6 * HOUR, 6 * HOUR + WEEK)]
WEEKS_OF_SHIFTS = 2


def papers_data(tables: Tables) -> dict[str, Any]:
    """What `Wireplan.Papers` takes."""
    run = tables["results.runs"].row(0, named=True)
    as_of = run["as_of"]
    machines = tables["clean.machines"].select("machine_id", "stage", "location", "available_from")
    lot = pl.when(stage=2).then(pl.format("Lot {} of {}", "lot", "lots"))
    lines = with_instructions(floor_rows(tables), as_of).select(
        *("machine_id", "start", "end", "order_id", "customer", "article", "makes", "spool_type", "wire", "notes"),
        lot=lot,
    )
    gone = machines.filter(pl.col("available_from") >= NO_END).select("machine_id", start=as_of, end="available_from")
    stops = pl.concat([tables["clean.downtime"].select(gone.columns), gone]).filter(pl.col("end") > as_of)
    frames = {
        "machines": machines.drop("available_from").sort("location", "stage", "machine_id"),
        "stops": stops.with_columns(is_endless=pl.col("end") >= NO_END),
    }
    return {
        "as_of": as_of.replace(tzinfo=UTC).timestamp(),
        "run_id": run["run_id"],
        "warning": warning_of(run["kind"]),
        "shifts": [[name, shift_changes(tables["clean.shifts"], name, as_of)] for name in _locations(machines)],
        "lines": _without_repeats(lines, as_of),
        **{name: as_columns(frame, as_of) for name, frame in frames.items()},
    }


def shift_changes(shifts: pl.DataFrame, location: str, as_of: datetime) -> list[int]:
    """Seconds after `as_of`, from 0. A shift's sheet runs to the next change, so that no overtime is left off all."""
    shared = shifts.filter(pl.col("machine_id").is_null()).select("location", "start_seconds", "end_seconds").rows()
    own, plants = ([(start, end) for where, start, end in shared if where == name] for name in (location, None))
    starts = {
        second % WEEK
        for start, end in own or plants or AROUND_THE_CLOCK
        for second in (range(start, end, SHIFT_SECONDS) if end - start > LONGEST_SHIFT_SECONDS else [start])
    }
    monday = datetime.combine(as_of.date() - timedelta(as_of.weekday()), time())
    now = int((as_of - monday).total_seconds())
    ahead = sorted((second - now) % WEEK for second in starts)
    return sorted({0, *(second + week * WEEK for week in range(WEEKS_OF_SHIFTS) for second in ahead)})


def _locations(machines: pl.DataFrame) -> list[str]:
    return machines["location"].unique().sort().to_list()


def _without_repeats(lines: pl.DataFrame, as_of: datetime) -> dict[str, Any]:
    """An order's lots say much the same, so each text is sent once and referred to by its number."""
    texts = lines.select(pl.col(pl.String).fill_null(""))
    known = texts.unpivot()["value"].unique().sort()
    numbered = lines.with_columns(texts.select(pl.all().cast(pl.Enum(known)).to_physical()))
    return {"texts": known.to_list(), "numbered": texts.columns, "columns": as_columns(numbered, as_of)}
