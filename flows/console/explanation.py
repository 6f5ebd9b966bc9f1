"""What `wireplan explain` prints."""

from datetime import datetime

from ...sql.runner import Row
from ...tasks.explain import Explanation, chance_text, risk_text
from ...tasks.wording import due_text, hours_text, moment_text
from .choices import more, topic_text
from .terminal import indented, prose

LISTED = 6
_STAGES = {1: "drawing", 2: "bunching"}


def explanation_text(explanation: Explanation, in_full: bool) -> str:
    limit, as_of = None if in_full else LISTED, explanation.as_of
    if explanation.outcome:
        return f"{_facts(explanation)}\n{_outcome(explanation.outcome, as_of)}"
    parts = [f"{_facts(explanation)}\n{_status(explanation.order, as_of)}"]
    if explanation.lateness:
        parts.append(_lateness(explanation.delays, explanation.lateness["earliest_end"], as_of))
    for stage in _STAGES:
        if waits := [wait for wait in explanation.waits if wait["stage"] == stage]:
            parts.append(_waits(waits, limit, as_of))
    if explanation.change:
        parts.append(_change(explanation.change, as_of))
    if explanation.operations:
        parts.append(f"Operations\n{indented([_operation(row, as_of) for row in explanation.operations], 5)}")
    return "\n\n".join([*parts, *(topic_text(topic, limit) for topic in explanation.choices)])


def _facts(explanation: Explanation) -> str:
    order = explanation.order
    weight = order["order_kg"] and f"{order['order_kg']:,.0f} kg"
    promise = order["must_be_on_time"] and "must be on time"
    facts = [f"Order {order['order_id']}", order["customer"], order["construction"], weight, promise]
    return ", ".join([*filter(None, facts), f"run {explanation.run_id}"])


def _status(order: Row, as_of: datetime) -> str:
    if order["status"] == "set_aside":
        return f"Set aside, and not planned: {order['set_aside_reason']}"
    end = moment_text(order["end"], as_of)
    if order["status"] == "done":
        return f"The floor finished it on {end}, so it is not in the plan."
    if order["due"] is None:
        return f"Done {end}. It has no due date."
    hours = abs((order["end"] - order["due"]).total_seconds()) / 3600
    spare = f"{hours:,.1f} h" if (working := order["spare_working_hours"]) is None else f"{working:,.1f} working hours"
    verdict = f"{hours_text(hours)} h late" if order["status"] == "late" else f"on time, with {spare} to spare"
    return "\n".join([f"Due {due_text(order['due'], as_of)}, done {end}: {verdict}.", *_forecast(order, as_of)])


def _outcome(order: Row, as_of: datetime) -> str:
    left = f"It had left the snapshot by {moment_text(order['gone_by'], as_of)}"
    if order["actual_end"]:
        fate = f"The floor finished it on {moment_text(order['actual_end'], as_of)}, so it is not in the plan."
    else:
        fate = f"{left}, cancelled." if order["delivery"] == "cancelled" else f"{left}, with no confirmed end."
    late = f"was {hours_text(order['late_hours'])} h late" if order["late_hours"] else "was late"
    verdicts = {
        "on_time": ", and was on time",
        "late": f", and {late}",
        "unknown": "; whether it met that is not known",
    }
    due = order["due"] and f"It was due {due_text(order['due'], as_of)}{verdicts.get(order['delivery'], '')}."
    first = (
        order["first_planned_end"] and f"Its first plan had it done {moment_text(order['first_planned_end'], as_of)}."
    )
    return "\n".join(filter(None, [fate, due, first]))


def _forecast(order: Row, as_of: datetime) -> list[str]:
    if order["on_time_chance"] is None:
        return []
    likely = f", and it is likely done by {moment_text(order['likely_end'], as_of)}" if order["likely_end"] else ""
    chance = f"Its chance to be on time is {chance_text(order['on_time_chance'])}{likely}."
    return [chance, risk_text(order)] if order["risk"] else [chance]


def _operation(row: Row, as_of: datetime) -> list[str]:
    changeover = [
        row["changeover_hours"] and f"{hours_text(row['changeover_hours'])} h",
        row["changeover_cost"] and f"cost {row['changeover_cost']:,.0f}",
        row["changeover_causes"] and f"for {row['changeover_causes']}",
    ]
    notes = [
        row["running"] and f"running, {row['kg_left']:,.0f} kg left",
        row["paused"] and f"paused, {row['kg_left']:,.0f} kg left",
        row["pinned"] and "pinned",
        row["fixed_start"] and "fixed start",
        row["moved"] and f"carried from {row['from_location']}",
        row["paused_hours"] and f"stands still for {hours_text(row['paused_hours'])} h",
        row["setter_wait_hours"] and f"waited for a setter for {hours_text(row['setter_wait_hours'])} h",
        any(changeover) and f"changeover {' '.join(filter(None, changeover))}",
    ]
    return [
        "drawing" if row["stage"] == 1 else f"lot {row['lot']}",
        f"{row['machine_id']} at {row['location']}",
        moment_text(row["start"], as_of),
        f"to {moment_text(row['end'], as_of)}",
        ", ".join(filter(None, notes)),
    ]


def _lateness(delays: list[Row], earliest_end: datetime | None, as_of: datetime) -> str:
    hours = [f"{hours_text(round(delay['caused_late_hours'], 6))} h" for delay in delays]
    width = max(map(len, hours), default=0)
    rows = [[figure.rjust(width), delay["words"]] for figure, delay in zip(hours, delays, strict=True)]
    lines = ["Why it is late, and how much of the lateness is put down to each cause", indented(rows, 2)]
    if earliest_end:
        lines.append(prose(f"With the plant to itself it could be done {moment_text(earliest_end, as_of)}."))
    return "\n".join(lines)


def _waits(waits: list[Row], limit: int | None, as_of: datetime) -> str:
    hours = {"queue_hours": "hours", "changeover_hours": "of which changing over", "stop_hours": "of which stopped"}
    hours |= {"off_shift_hours": "of which off shift"}
    waits = [
        wait | {"stop_hours": round((wait["stop_hours"] or 0) - (wait["off_shift_hours"] or 0), 6)} for wait in waits
    ]
    hours = {name: title for name, title in hours.items() if any(wait[name] for wait in waits)}
    rows = [
        [wait["ahead_order_id"], due_text(wait["due"], as_of), f"{wait['priority']:g}"]
        + [f"{wait[name]:,.1f}" for name in hours]
        for wait in waits[:limit]
    ]
    total = sum(wait["queue_hours"] for wait in waits)
    heading = f"For {_STAGES[waits[0]['stage']]}, it waits {total:,.1f} h on {waits[0]['machine_id']} behind"
    table = indented([["order", "due", "priority", *hours.values()], *rows], 2)
    return f"{heading}\n{table}{more(len(waits) - len(rows))}"


def _change(change: Row, as_of: datetime) -> str:
    lines = ["Since the plan in force"]
    if change["end_before"]:
        places = (change["drawing_machine_id_before"], change["bunchers_before"])
        done = moment_text(change["end_before"], as_of)
        lines.append(prose(f"It was to run on {' and then '.join(filter(None, places))}, and be done {done}."))
    return "\n".join([*lines, prose(change["reason"])])
