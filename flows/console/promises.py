"""What `wireplan what-if` prints of the dates that it was asked for."""

from datetime import date, datetime
from itertools import compress
from typing import Any

from ...sql.runner import Tables
from ...tasks.explain import chance_text
from ...tasks.studies.promise import DELAYS, PROMISES, RISKS, answers_of
from ...tasks.wording import counted, due_text, hours_text, moment_text
from .side_by_side import from_to, run_row
from .terminal import indented

NAMED_ORDERS = 8
ANSWERS = {"likely": "likely", "delaying_nobody": "delaying nobody", "at_any_price": "at any price"}


def promises_json(runs: list[Tables]) -> list[dict[str, Any]]:
    """For each order of one scenario's runs, its answers."""
    orders: dict[str, dict[str, Any]] = {}
    for run in (run for run in runs if PROMISES in run):
        for row in run[PROMISES].iter_rows(named=True):
            order_id, answer = row.pop("order_id"), row.pop("answer")
            answers = orders.setdefault(order_id, {"order_id": order_id} | dict.fromkeys(ANSWERS))
            paying = {"delays": run[DELAYS].to_dicts(), "risks": run[RISKS].to_dicts()}
            answers[answer] = row | {"run_id": run_row(run)["run_id"]} | paying
    return list(orders.values())


def promise_lines(runs: list[Tables]) -> list[str]:
    label, as_of = (run_row(runs[0])[name] for name in ("label", "as_of"))
    lines, chance = [], f"{runs[0]['results.noise']['likely_chance'].item():.0%}"
    for order in promises_json(runs):
        rows = [_answer_row(name, order[name], chance, as_of) for name in ANSWERS if order[name]]
        lines += [f"{label}: order {order['order_id']} can be promised for", indented(rows, left_columns=5)]
    if likely := next((run for run in runs if lines and "likely" in answers_of(run)), None):
        lines.append(f"  To accept the likely date: wireplan adopt {run_row(likely)['run_id']}")
    for run in runs if lines else ():
        lines += _who_pays(run, as_of)
    return lines


def _answer_row(name: str, answer: dict[str, Any], chance: str, as_of: datetime) -> list[str]:
    day, likely_day = answer["promise_date"], answer["likely_date"]
    late, at_risk = answer["delayed_orders"], answer["endangered_orders"]
    prices = (
        late and f"{counted(late, 'order')} late or later, by {hours_text(answer['added_late_hours'])} h in all",
        at_risk and f"{counted(at_risk, 'order')} put at risk",
    )
    return [
        f"{_day(day)} {day.year}",
        ANSWERS[name],
        f"done {moment_text(answer['end'], as_of)}",
        f"{chance} sure" + f" only by {_day(likely_day)}" * (likely_day > day) if likely_day else "",
        "; ".join(filter(None, prices)) or "nobody pays",
    ]


def _who_pays(run: Tables, as_of: datetime) -> list[str]:
    """Those that end late or later come first."""
    paying = run[DELAYS].join(
        run[RISKS],
        on=["order_id", "customer", "due"],
        how="full",
        coalesce=True,
        nulls_equal=True,
        maintain_order="left_right",
    )
    if paying.is_empty():
        return []
    header = ["order", "customer", "due", "done", "hours late", "chance", "for sales"]
    rows = [_paying_row(row, as_of) for row in paying.head(NAMED_ORDERS).to_dicts()]
    filled = [any(row[place] for row in rows) for place in range(len(header))]
    table = indented([list(compress(row, filled)) for row in (header, *rows)], left_columns=sum(filled))
    more = [f"  and {paying.height - NAMED_ORDERS:,} more, which --json lists."] * (paying.height > NAMED_ORDERS)
    return ["", f"Who pays for the date {ANSWERS[answers_of(run)[0]]}", table, *more]


def _paying_row(row: dict[str, Any], as_of: datetime) -> list[str]:
    return [
        row["order_id"],
        row["customer"] or "",
        due_text(row["due"], as_of) if row["due"] else "",
        from_to(row, "end", lambda end: moment_text(end, as_of)),
        from_to(row, "late_hours", hours_text),
        from_to(row, "on_time_chance", chance_text),
        from_to(row, "sales_date", _day),
    ]


def _day(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"
