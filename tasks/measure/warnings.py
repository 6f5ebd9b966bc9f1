"""What a plan fails to do of all that it was asked to. These are findings like those about the data."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import polars as pl

from ...schemas.measures import MEASURES
from ...schemas.results.findings import IS_NOTE
from ...schemas.settings import Settings
from ...solver.core.outcome import Outcome
from ...sql.runner import Tables
from ..audit.wording import moment
from ..explain import late_orders
from ..findings import Finding, as_frame, with_files
from ..in_force.edits import unmet_edits
from ..validate.checks.plausibility import FAR_DAYS
from ..wording import counted, hours_text

PLAN_CHECKS = (
    "limit_not_met",
    "must_be_on_time_missed",
    "fixed_start_missed",
    "edit_not_met",
    "forbidden_change_made",
    "search_made_no_move",
    "replan_fell_back",
    "plan_ends_far_off",
    "spools_overfilled",
)
FALLEN_BACK_ORDERS = 10


def with_plan_findings(tables: Tables, outcome: Outcome, settings: Settings) -> pl.DataFrame:
    """`results.findings`, with those about the final plan in place of any about an earlier one."""
    found = [*_unmet_limits(tables), *_broken_promises(tables), *_missed_starts(tables), *_far_ends(tables)]
    found += [*unmet_edits(tables, was_searched=bool(outcome.iterations)), *_forbidden_changes(tables, settings)]
    if _has_not_searched(tables, outcome, settings):
        message = "the search made no move, so the plan is the best of those that it starts from, and not improved"
        found.append(Finding("search_made_no_move", None, None, message, "Give it more --seconds, or free cores."))
    if settings.solver == "joint" and _has_fallen_back(tables):
        message = "the plan in force was given up for the due-date rule's, and the search found nothing better"
        found.append(Finding("replan_fell_back", None, None, message, 'Search longer, or set `goal = "balanced"`.'))
    earlier = tables["results.findings"].filter(~pl.col("check_name").is_in(PLAN_CHECKS))
    notes = as_frame(_overfilled_spools(tables)).with_columns(severity=pl.lit("note"))
    return pl.concat([earlier, *(with_files(rows, tables) for rows in (as_frame(found), notes))])


def plan_warnings(tables: Tables) -> list[str]:
    """The findings about the plan, as sentences."""
    found = tables["results.findings"].filter(pl.col("check_name").is_in(PLAN_CHECKS), ~IS_NOTE)
    return [f"{message[0].upper()}{message[1:]}. {remedy}" for message, remedy in found["message", "remedy"].rows()]


def _unmet_limits(tables: Tables) -> Iterator[Finding]:
    for row in tables["kpi.scorecard"].filter("is_over_limit").iter_rows(named=True):
        term, least = row["term"], row["least_amount"]
        amount, most = _told_apart(row["amount"], row["most"], MEASURES[term].decimals)
        message = f"the plan has {amount} of {term}, above the limit of {most}"
        if least is not None and least > row["most"] * (1 + 1e-8):
            least = _told_apart(least, row["most"], MEASURES[term].decimals)[0]
            message, remedy = f"{message}; no plan can meet that, since none has less than {least}", "Raise"
        else:
            message, remedy = f"{message}; this is the nearest plan found, and one may exist", "Search longer, or raise"
        yield Finding("limit_not_met", None, None, message, f"{remedy} {term} under [limits].")


def _told_apart(figure: float, other: float, decimals: int) -> tuple[str, str]:
    places = next((n for n in range(decimals, 6) if round(figure, n) != round(other, n)), 6)
    return f"{figure:,.{places}f}", f"{other:,.{places}f}"


def _broken_promises(tables: Tables) -> Iterator[Finding]:
    late = tables["results.orders"].filter("must_be_on_time", status="late")
    reasons = dict(late_orders(tables)["order_id", "reason"].rows()) if late.height else {}
    lines = dict(tables["clean.orders"].join(late, on="order_id", how="semi")["order_id", "line"].rows())
    for order_id, hours, unavoidable in late["order_id", "late_hours", "unavoidable_late_hours"].rows():
        message = f"order {order_id} must be on time, but ends {hours_text(hours)} h late. {reasons[order_id]}"
        remedy = "Agree a later due date, or add overtime or a machine."
        if tables["results.delays"].filter(order_id=order_id, cause="fixed_start").height:
            remedy = "Clear its fixed start, or agree a later due date."
        elif not unavoidable:
            remedy = "Search longer, or release the pins, fixed starts and other such orders in its way."
        yield Finding(
            "must_be_on_time_missed",
            "orders",
            order_id,
            message.rstrip("."),
            remedy,
            lines[order_id],
            "must_be_on_time",
        )


def _missed_starts(tables: Tables) -> Iterator[Finding]:
    operations = tables["results.operations"]
    for order_id, machine_id, fixed in tables["derived.fixed_starts"]["order_id", "machine_id", "start"].rows():
        queue = operations.filter(machine_id=machine_id)
        own = queue.filter(pl.col("start") >= fixed, order_id=order_id, running=False).row(0, named=True)
        if own["start"] > fixed:
            cause = _cause_of_delay(tables, own, queue.filter(position=own["position"] - 1))
            message = f"order {order_id} is fixed to start on {machine_id} at {moment(fixed)}, but {cause}"
            message += f"; it starts at {moment(own['start'])}"
            remedy = "Fix it at that time, or clear fixed_start."
            yield Finding("fixed_start_missed", "current_plan", order_id, message, remedy, column_name="fixed_start")


def _cause_of_delay(tables: Tables, own: dict[str, Any], before: pl.DataFrame) -> str:
    start, machine_id = own["start"], own["machine_id"]
    if start == tables["clean.snapshot"]["as_of"][0]:
        return "that has passed"
    if own["setter_wait_hours"]:
        return "no setter is free"
    if start in before["end"]:
        return f"order {before['order_id'][0]} is still there"
    if not tables["derived.downtime"].filter(machine_id=machine_id, end=start).is_empty():
        return "the machine is down"
    if not tables["clean.machines"].filter(machine_id=machine_id, available_from=start).is_empty():
        return "the machine is not available yet"
    is_released_then = not tables["clean.orders"].filter(order_id=own["order_id"], release=start).is_empty()
    return "the order is not released yet" if is_released_then or own["stage"] == 1 else "its wire is not there yet"


def _forbidden_changes(tables: Tables, settings: Settings) -> Iterator[Finding]:
    made = tables["results.operations"].drop_nulls("forbidden_change")
    remedy = "Give the order another machine, add one that can run in between, or release the pins in its way."
    if settings.solver != "joint":
        remedy = f"Try --solver joint. {remedy}"
    for order_id, machine_id, start, change in made["order_id", "machine_id", "start", "forbidden_change"].rows():
        message = (
            f"order {order_id} needs a forbidden change on {machine_id} at {moment(start)} ({change}), "
            "and no way around it was found"
        )
        yield Finding("forbidden_change_made", "changeovers", order_id, message, remedy, column_name="forbidden")


def _overfilled_spools(tables: Tables) -> Iterator[Finding]:
    """Without `exact_strands`, only the mean of an order's strands has to fit."""
    orders = tables["results.orders"].filter(route="both").join(tables["derived.progress"], on="order_id", how="anti")
    most_kg = pl.col("max_kg") + 1e-6
    over = orders.join(tables["clean.spool_types"], on="spool_type").filter(
        pl.col("transfer_spool_kg") <= most_kg, pl.col("heaviest_spool_kg") > most_kg
    )
    for worst in over.sort(pl.col("max_kg") - pl.col("heaviest_spool_kg"), "order_id").head(1).to_dicts():
        message = (
            f"unequal strands put more on a spool than its max_kg in {counted(over.height, 'order')}, such as "
            "{heaviest_spool_kg:,.1f} kg of order {order_id} on type {spool_type}, which holds {max_kg:g}"
        ).format_map(worst)
        yield Finding(
            "spools_overfilled", None, None, message, "Set `exact_strands = true`.", more_cases=over.height - 1
        )


def _far_ends(tables: Tables) -> Iterator[Finding]:
    """Times that are all in the wrong unit agree with each other, so that only the plan shows it."""
    waits_from = pl.max_horizontal("due", "release", tables["clean.snapshot"]["as_of"][0])
    far = tables["results.orders"].filter(pl.col("end") - waits_from > timedelta(FAR_DAYS), status="late")
    for order_id, end in far.top_k(1, by="end")["order_id", "end"].rows():
        message = f"order {order_id} is not done until {end.year}, over two years late"
        yield Finding("plan_ends_far_off", None, None, message, "Check the units of its hours, rates and changeovers.")


def _has_fallen_back(tables: Tables) -> bool:
    """In a small plant the rule's plan may simply be the best, and then few orders change."""
    if tables["results.orders"]["changed"].sum() < FALLEN_BACK_ORDERS:
        return False
    if tables["results.goal"]["is_replan", "to_beat"].row(0) != (True, "due_date"):
        return False
    final, by_rule, carried_on = (
        tables["results.plans"]
        .filter(plan=name)
        .select("order_id", "machine_id")
        .sort("machine_id", maintain_order=True)
        for name in ("final", "to_beat", "carried_on")
    )
    return carried_on.height > 0 and final.equals(by_rule) and not final.equals(carried_on)


def _has_not_searched(tables: Tables, outcome: Outcome, settings: Settings) -> bool:
    was_to_search = settings.solver in ("joint", "period") and settings.iterations != 0
    return (
        was_to_search
        and not outcome.iterations
        and outcome.status != "optimal"
        and tables["results.operations"].height > 0
    )
