"""Makes an earlier run's final plan the plan in force of a new snapshot.

The snapshot is the truth about what is finished and what is in stock. The earlier plan only says where and in which
order the rest was to run. Its rows for work that has begun stay: deriving matches them against the floor's word.
"""

import polars as pl

from ...schemas.edits import AddOvertime, Edit, cell_edit
from ...schemas.errors import InputError
from ...schemas.inputs import VALIDATED, empty
from ...schemas.inputs.machine_time import NO_END
from ...schemas.results.forecast import RunTimes
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ..findings import Finding, as_frame
from ..validate.checks.references import spelled_as_at_home
from ..validate.mending.progress import reports_progress
from .edits import as_table, edits_of, plan_in_force, with_edits, with_news, with_standing_locks
from .locks import with_locks_of
from .spent_lots import without_spent_lots

EARLIER_TABLES = (
    *("results.runs", "results.plans", "results.run_times", "results.edits"),
    *("derived.progress", "clean.edits", "clean.orders"),
)
"""What is read of the earlier run."""


def carry_over(tables: Tables, earlier: Tables, settings: Settings) -> dict[str, pl.DataFrame]:
    """The tables that change. Overtime that the settings now have needs no edit any more."""
    run = earlier["results.runs"].row(0, named=True)
    if run["kind"] not in ("plan", "draft"):
        raise InputError(
            f"Run {run['run_id']} is of kind {run['kind']}, and only a plan can be the plan in force. "
            "`wireplan runs` lists the plans, and `wireplan adopt` makes one of a scenario."
        )
    edits = [
        edit for edit in edits_of(earlier) if not (isinstance(edit, AddOvertime) and edit.setting in settings.overtime)
    ]
    edited = {"in_force.edits": as_table(edits, tables["clean.snapshot"]["as_of"].item())}
    edited |= with_edits({**tables, **edited})
    tables = {**tables, **edited}
    own = plan_in_force(tables)
    plan = earlier["results.plans"].filter(plan="final").drop("plan")
    if not reports_progress(tables) and "derived.progress" in earlier:
        plan = _with_its_past(plan, earlier["derived.progress"])
    unlisted = (plan := _respelled(plan, tables)).join(tables["valid.orders"], on="order_id", how="anti")
    plan = _of_open_stages(plan, tables)
    given = pl.concat([plan.select(unlisted.columns), unlisted])

    # Without one of its machines, what is left of an order is half a plan.
    stranded = plan.join(tables["clean.machines"], on="machine_id", how="anti").unique("order_id", keep="first")
    plan = plan.join(stranded, on="order_id", how="anti").with_columns(pinned=False, fixed_start=False, line=0)

    begun = _respelled(earlier["derived.progress"], tables) if "derived.progress" in earlier else None
    plan = with_standing_locks(plan.select(own.columns), edits_of(tables), begun)
    plan = with_locks_of(plan, own, tables, settings.inputs.done_tolerance)
    plan = plan.sort("stage", "machine_id", "start").with_columns(line=pl.int_range(1, pl.len() + 1))
    # What was wrong with the snapshot's own plan no longer matters, unless it has cost a pin.
    findings = tables["results.findings"].filter(
        pl.col("table_name").ne_missing("current_plan") | (pl.col("check_name") == "pin_dropped")
    )
    return edited | {
        "clean.snapshot_plan": own,
        "in_force.plan": plan,
        "in_force.given_plan": given,
        "in_force.news": with_news(tables, _more_urgent(tables, earlier)),
        "in_force.run_times": earlier.get("results.run_times", empty(RunTimes)),
        "results.findings": pl.concat([findings, as_frame(_gone(stranded))]),
    }


def _more_urgent(tables: Tables, earlier: Tables) -> list[Edit]:
    """What the ERP has changed is news just as the planner's edit would be."""
    if "clean.orders" not in earlier:
        return []
    both = tables["valid.orders"].join(_respelled(earlier["clean.orders"], tables), on="order_id", suffix="_before")
    changes = {
        "due": pl.col("due") < pl.col("due_before").fill_null(NO_END),
        "priority": pl.col("priority") > pl.col("priority_before"),
        "must_be_on_time": pl.col("must_be_on_time") & ~pl.col("must_be_on_time_before").fill_null(False),
    }
    return [
        cell_edit(name, *row) for name, is_so in changes.items() for row in both.filter(is_so)["order_id", name].rows()
    ]


def _respelled(rows: pl.DataFrame, tables: Tables) -> pl.DataFrame:
    return spelled_as_at_home(rows, {name: tables[VALIDATED[name]] for name in ("orders", "machines", "spool_types")})


def _with_its_past(plan: pl.DataFrame, begun: pl.DataFrame) -> pl.DataFrame:
    """With no word from the floor, what the earlier run knew to have begun must not be forgotten."""
    past = begun.with_columns(start=pl.when(state="running").then("began").otherwise("start"))
    key = ["order_id", "stage", "lot"]
    past = past.drop_nulls("end")
    return pl.concat([past.select(plan.columns), plan.join(past, on=key, how="anti")])


def _of_open_stages(plan: pl.DataFrame, tables: Tables) -> pl.DataFrame:
    """Finished orders drop out. One that is now in stock loses its drawing, and the lots that are off the stock."""
    as_of = tables["clean.snapshot"]["as_of"][0]
    orders = tables["valid.orders"].select("order_id", "route", "wip_lots", "wip_spool_type")
    in_stock = pl.col("route") == "bunch"
    plan = plan.join(orders, on="order_id").filter(
        pl.when(stage=1).then(~in_stock).otherwise(pl.col("route") != "draw")
    )
    plan = plan.with_columns(spool_type=pl.when(in_stock).then("wip_spool_type").otherwise("spool_type"))
    if reports_progress(tables):
        return plan
    # Uncounted stock is taken to hold the lots that were not to be finished yet.
    is_last = pl.col("end").rank("ordinal", descending=True).over("order_id") == 1
    plan = plan.filter(~in_stock | pl.col("wip_lots").is_not_null() | (pl.col("end") > as_of) | is_last)
    by_start = pl.col("start").rank("ordinal").over("order_id").cast(pl.Int64)
    return without_spent_lots(plan, tables).with_columns(lot=pl.when(in_stock).then(by_start).otherwise("lot"))


def _gone(stranded: pl.DataFrame) -> list[Finding]:
    return [
        Finding(
            "machine_gone",
            "current_plan",
            order_id,
            f"order {order_id} is planned afresh, since its machine {machine_id} is no longer listed",
            "If the machine is still there, add it to machines.",
        )
        for order_id, machine_id in stranded.select("order_id", "machine_id").sort("order_id").rows()
    ]
