"""The facts that each of the board's panels shows."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

import polars as pl

from ...schemas.edits import taking_back, to_json
from ...schemas.ids import require_id
from ...sql.runner import Row, Tables
from ..explain import bottleneck_text, chance_text, explain_order
from ..explain.capacity import weeks_by_group
from ..in_force.edits import edits_lacking, edits_of, in_words
from ..measure.warnings import plan_warnings
from ..report.headlines import forecast_text
from ..report.order_lists import change_counts, changed_orders, finish_dates, lists_to_reprint, plan_in_force_name
from ..studies.promise import RISKS
from .effects import effects_of, standing_of
from .pages import render
from .today import todays_lists

Facts = dict[str, Any]
LISTED_ROWS = 200


def board_panels(base: Tables, shown: Tables, run: Tables, draft: Facts) -> dict[str, str]:
    """As HTML, by the id of its element. `run` is the last that was made, which `shown` may be ahead of."""
    lists = todays_lists(base, run)
    facts = draft | {
        "as_of": base["clean.snapshot"]["as_of"].item(),
        "adoption": next(base["results.adoptions"].iter_rows(named=True), None),
        "before_base": plan_in_force_name(base) if base["clean.current_plan"].height else None,
        "base_changes": changes_facts(base),
        "counts": {name: rows.height for name, rows in lists.items()},
        "lists": {name: rows.head(LISTED_ROWS).to_dicts() for name, rows in lists.items()},
        "forecast": forecast_text(run),
        "warnings": warnings_of(run),
        "effects": effects_of(standing_of(base), standing_of(shown)),
        "edits": _standing_edits(run),
        "to_tell": edits_lacking(run),
        "changes": changes_facts(run),
        "changed": changed_orders(run).head(LISTED_ROWS).to_dicts(),
        "bottleneck": bottleneck_text(run),
        "capacity": weeks_by_group(run),
    }
    return {name: render(name, facts) for name in ("status", "scores", "today", "draft", "load", "review")}


def changes_facts(run: Tables) -> Facts:
    return {"change_counts": change_counts(run), "reprints": lists_to_reprint(run).to_dicts()}


def warnings_of(run: Tables) -> list[str]:
    dropped = run["results.findings"].filter(check_name="edit_dropped")["message"]
    return [*(f"{message[0].upper()}{message[1:]}." for message in dropped), *plan_warnings(run)]


def order_facts(shown: Tables, typed_id: str, stage: int | None, lot: int, *, is_checked: bool) -> Facts:
    """With the operation that is named, or else its first that has not begun. The reasons need a checked plan."""
    orders = finish_dates(shown)
    order_id = require_id(typed_id, orders["order_id"].drop_nulls(), "The plan has no order")
    order = orders.filter(order_id=order_id).sort(pl.col("status") == "set_aside").row(0, named=True)
    operations = shown["results.operations"].filter(order_id=order_id).sort("stage", "lot").to_dicts()
    for row in operations:
        row["has_begun"] = row["running"] or row["paused"]
    named = [row for row in operations if (row["stage"], row["lot"]) == (stage, lot)]
    due = order["due"]
    return {
        "as_of": shown["clean.snapshot"]["as_of"].item(),
        "order": order,
        "due_day": due and (due - timedelta(seconds=1)).date(),
        "operations": operations,
        "chosen": _first(named, [row for row in operations if not row["has_begun"]], operations),
        "story": explain_order(shown, order_id) if is_checked else None,
        "edits": [row for row in _standing_edits(shown) if row["order_id"] == order_id],
    }


def offer_facts(promise: Row, before: Tables, run: Tables) -> Facts:
    risks = [
        row
        | {"words": f"{chance_text(row['on_time_chance'])} on time, was {chance_text(row['on_time_chance_before'])}"}
        for row in run[RISKS].to_dicts()
    ]
    return {
        "as_of": run["clean.snapshot"]["as_of"].item(),
        "promise": promise,
        "chance": run["results.noise"]["likely_chance"].item(),
        "effects": effects_of(standing_of(before), standing_of(run)),
        "risks": risks,
    }


def _standing_edits(run: Tables) -> list[Row]:
    as_of = run["clean.snapshot"]["as_of"].item()
    return [
        {
            "order_id": getattr(edit, "order_id", None),
            "words": in_words(edit, as_of),
            "undo": to_json(taking_back(edit)),
        }
        for edit in edits_of(run)
    ]


def _first(*lists: Sequence[Row]) -> Row | None:
    return next((rows[0] for rows in lists if rows), None)
