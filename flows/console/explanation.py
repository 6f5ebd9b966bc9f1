"""What `wireplan explain` prints."""

import textwrap
from typing import Any

from ...tasks.explain import LATE_PARTS, Explanation, Topic
from ...tasks.wording import due_text, hours_text, moment_text
from .terminal import aligned

LISTED = 6
WIDTH = 110
_STAGES = {1: "drawing", 2: "bunching"}
_COLUMNS = {
    "machine_id": ("machine", ""),
    "spool_type": ("type", ""),
    "transfer_spool_kg": ("kg a spool", ",.1f"),
    "lots_cost": ("moves + rollers", ",.0f"),
    "lot_cost": ("moves + rollers", ",.0f"),
    "run_hours": ("hours", ",.1f"),
    "lot_hours": ("hours a lot", ",.1f"),
    "quickest_lot_hours": ("hours a lot, at best", ",.1f"),
    "min_kg": ("min kg", ",g"),
    "max_kg": ("max kg", ",g"),
}


def explanation_text(explanation: Explanation, in_full: bool) -> str:
    limit = None if in_full else LISTED
    parts = [_heading(explanation)]
    if explanation.lateness:
        parts.append(_lateness(explanation.lateness))
    for stage in _STAGES:
        if waits := [wait for wait in explanation.waits if wait["stage"] == stage]:
            parts.append(_waits(waits, limit))
    if explanation.operations:
        parts.append(f"Operations\n{_operations(explanation.operations)}")
    return "\n\n".join([*parts, *(_topic(topic, limit) for topic in explanation.choices)])


def _heading(explanation: Explanation) -> str:
    order = explanation.order
    weight = order["order_kg"] and f"{order['order_kg']:,.0f} kg"
    facts = [
        f"Order {order['order_id']}",
        order["customer"],
        order["construction"],
        weight,
        f"run {explanation.run_id}",
    ]
    if order["status"] == "set_aside":
        status = f"Set aside, and not planned: {order['set_aside_reason']}"
    elif order["due"] is None:
        status = f"Done {moment_text(order['end'])}. It has no due date."
    else:
        hours = abs((order["end"] - order["due"]).total_seconds()) / 3600
        verdict = (
            f"{hours_text(hours)} h late" if order["status"] == "late" else f"on time, with {hours:,.1f} h to spare"
        )
        status = f"Due {due_text(order['due'])}, done {moment_text(order['end'])}: {verdict}."
    return f"{', '.join(filter(None, facts))}\n{status}"


def _operations(operations: list[dict[str, Any]]) -> str:
    rows = [
        [
            "drawing" if row["stage"] == 1 else f"lot {row['lot']}",
            f"{row['machine_id']} at {row['location']}",
            moment_text(row["start"]),
            f"to {moment_text(row['end'])}",
            "pinned" if row["pinned"] else "",
        ]
        for row in operations
    ]
    return _table(rows, left_columns=5)


def _lateness(lateness: dict[str, Any]) -> str:
    lines = [
        "Why it is late",
        _table([[label, f"{hours_text(round(lateness[part], 6))} h"] for part, label in LATE_PARTS.items()], 1),
    ]
    if lateness["earliest_end"]:
        lines.append(_prose(f"With the plant to itself it could be done {moment_text(lateness['earliest_end'])}."))
    if hours := round(lateness["slow_drawing_hours"], 1):
        lines.append(_prose(f"At drawing, {hours:,} h is no queue: another machine is quicker, or free sooner."))
    if hours := round(lateness["slow_bunching_hours"], 1):
        lines.append(_prose(f"At bunching, {hours:,} h is no queue: it could run on more bunchers, or quicker ones."))
    return "\n".join(lines)


def _waits(waits: list[dict[str, Any]], limit: int | None) -> str:
    hours = sum(wait["wait_hours"] for wait in waits)
    rows = [
        [wait["ahead_order_id"], due_text(wait["due"]), f"{wait['priority']:g}", f"{wait['wait_hours']:,.1f}"]
        for wait in waits[:limit]
    ]
    heading = f"For {_STAGES[waits[0]['stage']]}, it waited {hours:,.1f} h on {waits[0]['machine_id']} behind"
    return f"{heading}\n{_table([['order', 'due', 'priority', 'hours'], *rows], 2)}{_more(len(waits) - len(rows))}"


def _topic(topic: Topic, limit: int | None) -> str:
    lines = [topic.name, _prose(topic.why)]
    if len(topic.allowed) > 1:
        shown = [option for rank, option in enumerate(topic.allowed) if not limit or rank < limit or option["chosen"]]
        columns = {name: _column(name) for name in shown[0] if name != "chosen"}
        rows = [
            ["*" * option["chosen"], *(_cell(option[name], form) for name, (_, form) in columns.items())]
            for option in shown
        ]
        header = ["", *(title for title, _ in columns.values())]
        lines.append(_table([header, *rows], left_columns=2) + _more(len(topic.allowed) - len(shown)))
    for obstacle, options in topic.excluded.items():
        rest = f" and {len(options) - limit} more" if limit and len(options) > limit else ""
        lines.append(_prose(f"Excluded {', '.join(options[:limit])}{rest}: {obstacle}."))
    return "\n".join(lines)


def _column(name: str) -> tuple[str, str]:
    """Its title and its number format."""
    return _COLUMNS.get(name, (name.removesuffix("_cost").replace("_", " "), ",.0f" * name.endswith("cost")))


def _cell(value: object, form: str) -> str:
    return "–" if value is None else format(value, form)


def _more(count: int) -> str:
    return f"\n  and {count:,} more, which --all lists" if count else ""


def _table(rows: list[list[str]], left_columns: int) -> str:
    return textwrap.indent(aligned(rows, left_columns), "  ")


def _prose(text: str) -> str:
    return textwrap.fill(text, WIDTH, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)
