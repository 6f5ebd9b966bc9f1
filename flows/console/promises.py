"""What `wireplan what-if` prints of the dates that it was asked for."""

from datetime import datetime
from typing import Any

from ...sql.runner import Tables
from ...tasks.studies.promise import DELAYS, PROMISES
from ...tasks.wording import counted, due_text, hours_text, moment_text
from .side_by_side import run_row
from .terminal import indented

NAMED_ORDERS = 8
ANSWERS = {"delaying_nobody": "delaying nobody", "at_any_price": "at any price"}


def promises_json(runs: list[Tables]) -> list[dict[str, Any]]:
    """For each order of one scenario's runs, its two answers."""
    orders: dict[str, dict[str, Any]] = {}
    for run in (run for run in runs if PROMISES in run):
        for row in run[PROMISES].iter_rows(named=True):
            order_id, answer = row.pop("order_id"), row.pop("answer")
            answers = orders.setdefault(order_id, {"order_id": order_id} | dict.fromkeys(ANSWERS))
            answers[answer] = row | {"run_id": run_row(run)["run_id"], "delays": run[DELAYS].to_dicts()}
    return list(orders.values())


def promise_lines(runs: list[Tables]) -> list[str]:
    lines, as_of = [], run_row(runs[0])["as_of"]
    for order in promises_json(runs):
        rows = [_answer_row(words, order[name], as_of) for name, words in ANSWERS.items() if order[name]]
        lines += [
            f"{run_row(runs[0])['label']}: order {order['order_id']} can be promised for",
            indented(rows, left_columns=4),
        ]
    if lines and (delays := runs[-1][DELAYS].to_dicts()):
        header = ["who pays", "customer", "due", "done", "hours late"]
        lines += ["", indented([header, *(_delay_row(row, as_of) for row in delays[:NAMED_ORDERS])], left_columns=4)]
        if len(delays) > NAMED_ORDERS:
            lines.append(f"  and {len(delays) - NAMED_ORDERS:,} more, which --json and {DELAYS} list.")
    return lines


def _answer_row(words: str, answer: dict[str, Any], as_of: datetime) -> list[str]:
    day, count = answer["promise_date"], answer["delayed_orders"]
    price = f"{counted(count, 'order')} late or later, by {hours_text(answer['added_late_hours'])} h in all"
    return [f"{day:%a} {day.day} {day:%b %Y}", words, f"done {moment_text(answer['end'], as_of)}", price * bool(count)]


def _delay_row(row: dict[str, Any], as_of: datetime) -> list[str]:
    return [
        row["order_id"],
        row["customer"] or "",
        due_text(row["due"], as_of),
        f"{moment_text(row['end_before'], as_of)} -> {moment_text(row['end'], as_of)}",
        f"{hours_text(row['late_hours_before'])} -> {hours_text(row['late_hours'])}",
    ]
