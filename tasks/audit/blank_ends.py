"""A planner who changes an operation's machine or start may leave its end blank."""

import polars as pl

from ...schemas.settings import Settings
from ...sql.runner import Tables
from .plant import Plant
from .rules import ROW_RULES
from .schedule import Row, arrange, readable


def fill_blank_ends(tables: Tables, plan: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """The plan with each blank end worked out from the start. One that cannot be is left for the audit to report."""
    if not plan["end"].has_nulls():
        return plan
    plant = Plant(tables, settings, readable(plan))
    rows = [Row(*row) for row in readable(plan).with_columns(end="start").iter_rows()]
    _, queues = arrange([row for row in rows if not any(any(rule(row, plant)) for rule in ROW_RULES)], plant)
    work_seconds = {
        (operation.order.order_id, queue.machine.machine_id, operation.start): operation.work_seconds
        for queue in queues
        for operation in queue.operations
    }
    ends = [
        plant.uptime[row.machine_id].finish(row.start, work_seconds[row[:3]])
        if blank and row[:3] in work_seconds
        else None
        for row, blank in zip(rows, plan["end"].is_null(), strict=True)
    ]
    return plan.with_columns(pl.col("end").fill_null(pl.Series(ends, dtype=pl.Datetime("us"))))
