"""What needs the planner today."""

from datetime import timedelta

import polars as pl

from ...schemas.edits import LiftStop, NewOrder, to_json
from ...schemas.inputs.machine_time import NO_END
from ...sql.runner import Tables
from ..explain import late_orders, orders_at_risk, with_reasons, with_risks_in_words
from ..in_force.edits import edits_of
from ..report.order_lists import changed_orders, finish_dates

SOON = timedelta(days=1)


def todays_lists(base: Tables, run: Tables) -> dict[str, pl.DataFrame]:
    """Of the draft's `run`, but for what has changed: that is what the plan in force, its `base`, changed."""
    base, run = with_reasons(base), with_reasons(run)
    return {
        "down": _machines_down(run),
        "late": with_risks_in_words(late_orders(run)),
        "at_risk": orders_at_risk(run),
        "new": _new_and_rush(base, run),
        "set_aside": run["results.orders"].filter(status="set_aside").sort("due", "order_id", nulls_last=True),
        "changed": changed_orders(base),
    }


def _machines_down(run: Tables) -> pl.DataFrame:
    """Now or within a day, with the orders that are planned on them."""
    as_of, machines = run["clean.snapshot"]["as_of"].item(), run["clean.machines"]
    out = machines.filter(pl.col("available_from") >= NO_END).select("machine_id", start=as_of, end="available_from")
    stops = pl.concat([run["clean.downtime"]["machine_id", "start", "end"], out], how="vertical_relaxed")
    stops = stops.filter(pl.col("start") < as_of + SOON, pl.col("end") > as_of).unique().sort("start", "machine_id")
    late = run["results.orders"].filter(status="late")["order_id"].implode()
    work = (
        run["results.operations"]
        .group_by("machine_id")
        .agg(orders=pl.n_unique("order_id"), late=pl.col("order_id").filter(pl.col("order_id").is_in(late)).n_unique())
    )
    lifts = [to_json(LiftStop(machine_id=name, start=max(start, as_of), end=end)) for name, start, end in stops.rows()]
    return (
        stops.with_columns(lift=pl.Series(lifts, dtype=pl.String), end=pl.when(pl.col("end") < NO_END).then("end"))
        .join(machines["machine_id", "location"], on="machine_id", maintain_order="left")
        .join(work, on="machine_id", how="left", maintain_order="left")
    )


def _new_and_rush(base: Tables, run: Tables) -> pl.DataFrame:
    """A rush order must be on time, or has a higher priority than most. They come first, the soonest due on top."""
    new = {edit.order_id for edit in edits_of(run) if isinstance(edit, NewOrder)}
    new |= set(base["results.changes"].filter(change="new")["order_id"])
    is_rush = pl.col("must_be_on_time").fill_null(False) | (pl.col("priority") > pl.col("priority").median())
    return (
        finish_dates(run)
        .filter(pl.col("status").is_in(["on_time", "late"]))
        .with_columns(is_new=pl.col("order_id").is_in(list(new)), is_rush=is_rush)
        .filter(pl.col("is_new") | pl.col("is_rush"))
        .sort("is_new", "is_rush", descending=True, maintain_order=True)
    )
