"""What every output says first of a run."""

from datetime import timedelta

import polars as pl

from ...schemas.measures import FINISHED_GOODS, IN_READING_ORDER, SHOWN
from ...sql.runner import Row, Tables
from ..wording import counted
from .scorecard import Line, Scorecard, against_the_base, compared

MOST_URGENT = 4
RIVALS = {"snapshot": "ERP's plan", "due_date": "Due-date rule"}


def scorecard_of(tables: Tables) -> Scorecard:
    if tables["kpi.scorecard"].is_empty():
        return _of_the_first_release(tables)
    aim = tables["results.goal"].row(0, named=True)
    rows = {row["term"]: row for row in tables["kpi.scorecard"].iter_rows(named=True)}
    side_by_side = {term for term, row in rows.items() if row["is_compared"] or term == FINISHED_GOODS.name}
    lines = [
        Line(
            SHOWN[term],
            row["amount"],
            row["to_beat_amount"] if term in side_by_side else None,
            row["carried_on_amount"],
            row["most"],
            row["is_worse"],
            row["is_over_limit"],
        )
        for term in IN_READING_ORDER
        if (row := rows.get(term))
        and (term in side_by_side or row["most"] is not None or (aim["is_replan"] and term == "changed_orders"))
    ]
    added_orders = aim["added_orders"] if aim["is_retimed"] else None
    card = Scorecard(lines, RIVALS[aim["to_beat"]], aim["goal"], aim["why"], added_orders)
    return against_the_base(card, figures) if (figures := beside_the_base(tables)) else card


def beside_the_base(tables: Tables) -> dict[str, Row]:
    """A scenario's rows of `kpi.comparison`, by `kpi`. A plan has none, even if it was a scenario once."""
    if "kpi.comparison" not in tables or tables["results.runs"]["kind"].item() != "scenario":
        return {}
    return {row["kpi"]: row for row in tables["kpi.comparison"].iter_rows(named=True)}


def _of_the_first_release(tables: Tables) -> Scorecard:
    """It stored fewer measures, for the plan in force whatever orders that held."""
    run = tables["results.runs"].row(0, named=True)
    days = (pl.col("last_end").fill_null(run["as_of"]) - run["as_of"]).dt.total_seconds() / 86_400
    totals = {row["plan"]: row for row in tables["kpi.totals"].with_columns(finish_days=days).iter_rows(named=True)}
    for plan, term, amount in tables["kpi.costs"]["plan", "term", "amount"].rows():
        totals[plan][term] = amount
    ours, theirs = totals["final"], totals.get("erp")
    covers_the_same = theirs and theirs["planned_orders"] == ours["planned_orders"]
    return compared(ours, theirs if covers_the_same else None, "Plan in force" if run["base_run_id"] else "ERP's plan")


def on_time_text(tables: Tables) -> str:
    kpis = tables["kpi.summary"].row(0, named=True)
    if kpis["open_on_time_share"] is None:
        return ""
    shares = f"{kpis['open_on_time_share']:.1%} of all orders"
    if (share := kpis["open_on_time_share_this_week"]) is not None:
        shares = f"{share:.1%} of the {kpis['open_orders_due_this_week']:,} due this week, {shares}"
    return f"On time: {shares}."


def needing_attention(tables: Tables) -> pl.DataFrame:
    """Those that are due this week and will not be made come first; then the latest; then the others set aside."""
    orders, week_end = tables["results.orders"], tables["results.runs"]["as_of"].item() + timedelta(days=7)
    set_aside = orders.filter(status="set_aside").sort("due", "order_id", nulls_last=True)
    late = orders.filter(status="late").sort(-pl.col("late_hours"), "order_id")
    is_soon = (pl.col("due") <= week_end).fill_null(False)
    soon = set_aside.filter(is_soon).head(MOST_URGENT - min(1, late.height))
    return pl.concat([soon, late, set_aside.filter(~is_soon)]).head(MOST_URGENT)


def forecast_text(tables: Tables) -> str:
    expected, at_risk = tables["kpi.summary"]["expected_late_orders", "at_risk_orders"].row(0)
    if expected is None:
        return ""
    risky = f", with {counted(at_risk, 'order')} on time but at risk" if at_risk else ""
    return f"With slow runs and breakdowns, expect {expected:,.0f} late{risky}."


def orders_text(tables: Tables) -> str:
    kpis = tables["kpi.summary"].row(0, named=True)
    unavoidable = f" ({kpis['unavoidably_late_orders']:,} in any plan)" if kpis["unavoidably_late_orders"] else ""
    done = f", {kpis['done_orders']:,} done" if kpis["done_orders"] else ""
    return (
        f"Planned {kpis['planned_orders']:,} of {kpis['read_orders']:,} orders "
        f"from {tables['results.runs']['as_of'].item():%Y-%m-%d %H:%M}: "
        f"{kpis['late_orders']:,} late{unavoidable}, {kpis['set_aside_orders']:,} set aside{done}."
    )
