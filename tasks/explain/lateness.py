"""The causes of lateness, as a planner groups them and in words."""

from collections import defaultdict
from typing import NamedTuple

import polars as pl

from ...sql.runner import Row, Tables
from ..wording import counted, hours_text, moment_text
from .capacity import full_text, full_weeks

NAMED_AHEAD = 3
LEAST_SHARE_NAMED = 0.1
MAY_BE_UNAVOIDABLE = ("stop", "off_shift", "not_free", "transport", "fixed_start")


class Part(NamedTuple):
    label: str
    causes: tuple[str, ...]
    """Of `results.delays`."""
    stages: tuple[int, ...] = (1, 2)


LATE_PARTS = {
    "unavoidable": Part("No plan could avoid", ("unavoidable",)),
    "drawing_queue": Part("Queue for drawing", ("queue",), (1,)),
    "bunching_queue": Part("Queue for bunching", ("queue",), (2,)),
    "slow": Part("Slow or few machines", ("slow",)),
    "off_shift": Part("Off shift", ("off_shift",)),
    "stopped": Part("Machine stopped or not yet free", ("stop", "not_free")),
    "changeover": Part("Changeovers", ("changeover",)),
    "setter": Part("Waited for a setter", ("setter",)),
    "transport": Part("Transport", ("transport",)),
    "idle": Part("Fixed start or idle machine", ("fixed_start", "idle")),
}


def late_orders(tables: Tables) -> pl.DataFrame:
    """The late orders, the worst first, each with its hours in each of `LATE_PARTS` and a `reason` in words."""
    delays = _with_words(tables)
    is_in = {
        name: pl.col("cause").is_in(part.causes) & pl.col("stage").fill_null(1).is_in(part.stages)
        for name, part in LATE_PARTS.items()
    }
    # A stop that no plan could get round has no part of its own, and is worth naming all the same.
    unavoidable = pl.col("cause").is_in(MAY_BE_UNAVOIDABLE) * pl.min_horizontal("delay_hours", "unavoidable_late_hours")
    weight = pl.max_horizontal("caused_late_hours", unavoidable) / pl.col("late_hours")
    by_order = delays.group_by("order_id").agg(
        *(pl.col("caused_late_hours").filter(is_in[name]).sum().alias(name) for name in LATE_PARTS),
        reason=pl.col("words").filter(weight >= weight.max().clip(upper_bound=LEAST_SHARE_NAMED)).str.join(" "),
    )
    return tables["results.orders"].join(by_order, on="order_id").sort(-pl.col("late_hours"), "order_id")


def delays_of(tables: Tables, order_id: str) -> list[Row]:
    """An order's rows of `results.delays`, the largest first, each with its `words`."""
    own = _with_words(tables).filter(order_id=order_id)
    return own.select(*tables["results.delays"].drop("order_id").columns, "words").to_dicts()


def _with_words(tables: Tables) -> pl.DataFrame:
    bunchers = tables["results.operations"].filter(stage=2).group_by("order_id").agg(bunchers=pl.n_unique("machine_id"))
    orders = tables["results.orders"].select("order_id", "due", "lots", "late_hours", "unavoidable_late_hours")
    delays = (
        tables["results.delays"]
        .join(orders.fill_null(0), on="order_id")
        .join(bunchers, on="order_id", how="left")
        .with_columns(as_of=tables["clean.snapshot"]["as_of"][0])
        .sort("order_id", -pl.col("caused_late_hours"), "stage", "cause")
    )
    ahead = defaultdict(list)
    waits = tables["results.waits"].sort(-pl.col("queue_hours"), "ahead_order_id")
    for order_id, stage, ahead_order_id in waits["order_id", "stage", "ahead_order_id"].iter_rows():
        ahead[order_id, stage].append(ahead_order_id)
    full = defaultdict(list)
    for week in full_weeks(tables).sort("week_number").iter_rows(named=True):
        full[week["machine_id"]].append(week)
    words = [
        _why_queued(row, full[row["machine_id"]]) + _words(row, ahead[row["order_id"], row["stage"]])
        for row in delays.iter_rows(named=True)
    ]
    return delays.with_columns(words=pl.Series(words, dtype=pl.String))


def _why_queued(delay: Row, full: list[Row]) -> str:
    """Its machine may be full in a week between the order's due time and the end of its queue."""
    if delay["cause"] != "queue":
        return ""
    met = (week for week in full if week["week_end"] >= delay["due"] and week["week_start"] < delay["end"])
    return next((f"{full_text(week, delay['as_of'])} " for week in met), "")


def _words(delay: Row, ahead: list[str]) -> str:
    machine, hours, as_of = delay["machine_id"], f"{hours_text(delay['delay_hours'] or 0)} h", delay["as_of"]
    match delay["cause"]:
        case "unavoidable":
            return "Overdue before the plan begins." if delay["due"] <= as_of else "Late even with the plant to itself."
        case "queue":
            more = f" and {len(ahead) - NAMED_AHEAD} more" if len(ahead) > NAMED_AHEAD else ""
            resting = f", {hours_text(delay['off_shift_hours'])} h of it off shift" if delay["off_shift_hours"] else ""
            return f"Queues {hours} on {machine} behind {', '.join(ahead[:NAMED_AHEAD])}{more}{resting}."
        case "off_shift":
            return f"{machine} is off shift for {hours} before it is done there."
        case "stop":
            return f"{machine} is stopped for {hours}, from {moment_text(delay['start'], as_of)}."
        case "not_free":
            return f"{machine} is not free until {moment_text(delay['end'], as_of)}."
        case "changeover":
            longest = f", the longest for {delay['detail']}" if delay["detail"] else ""
            return f"Changeovers on {machine} take {hours}{longest}."
        case "setter":
            return f"{machine} waited for a setter for {hours}."
        case "transport":
            return f"Carrying it from {delay['detail']} takes {hours}."
        case "fixed_start":
            return f"Waits {hours} for its fixed start on {machine}."
        case "idle":
            return f"{machine} stands idle for {hours} before it, keeping its order of work."
        case _ if delay["stage"] == 1:
            return f"Another machine could draw it sooner than {machine}."
        case _:
            lots = f"{counted(delay['lots'], 'lot')} on {counted(delay['bunchers'], 'buncher')}"
            return f"Runs as {lots}, not in its quickest way."
