"""The tables that the calendar's settings become."""

from datetime import datetime

import pandera.polars as pa


class Overtime(pa.DataFrameModel):
    """One row for each stretch of the settings' overtime on each machine that works it."""

    machine_id: str = pa.Field(description="The machine.")
    start: datetime = pa.Field(description="When the overtime begins.")
    end: datetime = pa.Field(description="When it ends.")


class ClockChanges(pa.DataFrameModel):
    """One row for each time that the clocks of the plant's time zone go forward, within `calendar_days`."""

    start: datetime = pa.Field(description="The first time that the clocks skip.")
    end: datetime = pa.Field(description="The time that they show in its place.")


class CutOffRoutings(pa.DataFrameModel):
    """One row for each routing for which a search found no room before its machine goes out of service."""

    order_id: str = pa.Field(description="The order.")
    machine_id: str = pa.Field(description="The machine.")


class Releases(pa.DataFrameModel):
    """One row for each order that `max_early_days` holds back for longer than its own `release` does."""

    order_id: str = pa.Field(unique=True, description="The order.")
    release: datetime = pa.Field(description="When it may start.")


MODELS = {
    "derived.cut_off_routings": CutOffRoutings,
    "derived.releases": Releases,
    "clean.overtime": Overtime,
    "clean.clock_changes": ClockChanges,
}
