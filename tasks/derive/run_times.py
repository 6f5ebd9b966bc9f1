"""How long the floor's finished operations really took, which the forecast learns from."""

from datetime import timedelta

import polars as pl

from ...schemas.inputs import empty
from ...schemas.results.forecast import RunTimes
from ...schemas.settings import Settings
from ...sql.runner import Tables
from .begun.uptime import Uptime
from .calendar import stops_since

KEPT_FOR_A_MACHINE = 30
LONGEST_AGO = timedelta(days=90)


def run_times(tables: Tables, settings: Settings) -> pl.DataFrame:
    """An export lacks the orders that are done, so what earlier runs have seen is kept too, up to a point."""
    since, schema = tables["clean.snapshot"]["as_of"][0] - LONGEST_AGO, empty(RunTimes).schema
    lots, leeway = pl.when(stage=2).then("lots").otherwise(1), settings.inputs.done_tolerance + 1e-3
    weights = tables["clean.orders"].select("order_id", kg=pl.col("spool_count") * pl.col("spool_kg"))
    whole = (
        tables["derived.progress"]
        .join(weights, on="order_id")
        .filter(
            pl.col("state") == "finished",
            pl.col("line").is_not_null(),  # The others were only assumed to have run on schedule.
            ~pl.col("interrupted"),
            ((pl.col("done_kg") * lots / pl.col("kg") - 1).abs() <= leeway).fill_null(True),
            pl.col("began") > since,
            pl.col("end") > pl.col("began"),
        )
    )
    seen = [tables.get("in_force.run_times", empty(RunTimes))]
    if whole.height:
        uptime = Uptime(stops_since(tables, settings, whole.select(pl.min("began")).item()))
        up_hours = [uptime.seconds(*row) / 3600 for row in whole["machine_id", "began", "end"].rows()]
        changeover = tables["clean.machines"].select("machine_id", "changeover_hours")
        whole = whole.with_columns(up_hours=pl.Series(up_hours, dtype=pl.Float64)).join(changeover, on="machine_id")
        seen.append(
            whole.with_columns(routed_hours=pl.col("hours") / lots + pl.col("changeover_hours")).select(*schema)
        )
    return (
        pl.concat(seen)
        .filter(pl.col("routed_hours") > 0, pl.col("up_hours") > 0, pl.col("end") > since)
        .unique(["order_id", "machine_id", "end"], keep="first")  # The first sight had the stops of its time.
        .sort("machine_id", "end", "order_id")
        .filter(pl.int_range(pl.len(), 0, -1).over("machine_id") <= KEPT_FOR_A_MACHINE)
    )
