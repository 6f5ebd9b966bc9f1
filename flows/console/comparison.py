"""What `wireplan compare` and `wireplan what-if` print."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import polars as pl

from ...sql.runner import Tables
from ...tasks.studies.compare import CHANGES, KPIS, Kpi, changes_between, cost_at_weights_of, count_changes, kpis_of
from ...tasks.wording import hours_text, machines_text, moment_text
from .terminal import aligned

if TYPE_CHECKING:
    from ..what_if import WhatIf

NAMED_ORDERS = 8


def comparison_text(before: Tables, after: Tables, limit: int) -> str:
    names = [_run(tables)["label"] or _run(tables)["run_id"] for tables in (before, after)]
    if names[0] == names[1]:
        names = [_run(tables)["run_id"] for tables in (before, after)]
    rows = [
        [kpi.label, kpi.text(first), kpi.text(second), kpi.change_text(first, second)]
        for kpi, (first, second) in _figures([before, after])
    ]
    parts = [aligned([["", *names, "change"], *rows], left_columns=1)]
    changes = changes_between(before, after)
    if changes.is_empty():
        return f"{parts[0]}\n\nNo order moved, became late or stopped being late."
    counts = [[CHANGES[name], f"{count:,}"] for name, count in count_changes(changes).items() if count]
    parts.append(aligned(counts, left_columns=1))
    if limit:
        header = ["order", "change", "drawing", "bunching", "done", "hours late"]
        parts.append(aligned([header, *map(_change_row, changes.head(limit).to_dicts())], left_columns=5))
    if changes.height > limit:
        parts.append(f"{changes.height - limit:,} more orders changed. --limit {changes.height} lists them all.")
    return "\n\n".join(parts)


def comparison_json(before: Tables, after: Tables) -> dict[str, Any]:
    changes = changes_between(before, after)
    return {
        "before": _run_json(before),
        "after": _run_json(after),
        "changes": count_changes(changes),
        "orders": changes.to_dicts(),
    }


def what_if_text(result: "WhatIf") -> str:
    replanned = [*filter(None, [result.control]), *result.scenarios]
    figures = _figures([result.base, *replanned], without=("lower_bound", "gap_share"))
    rows = [[kpi.label, *map(kpi.text, values)] for kpi, values in figures]
    counts = [count_changes(changes_between(result.base, tables)) for tables in replanned]
    rows += [
        [label, "", *(f"{count[name]:,}" for count in counts)]
        for name, label in CHANGES.items()
        if any(count[name] for count in counts)
    ]
    parts = [aligned([["", "Base", *(_run(tables)["label"] for tables in replanned)], *rows], left_columns=1)]
    base = f"The base is run {_run(result.base)['run_id']}."
    fair = ' "No change" is its plan searched again, as each scenario was: compare with that.'
    parts.append(base + fair if result.control else base)
    for tables, folder in zip(result.scenarios, result.folders, strict=True):
        heading = f"{_run(tables)['label']}: run {_run(tables)['run_id']}, files in {folder}"
        parts.append("\n  ".join([heading, *_consequences(result.base, tables)]))
    return "\n\n".join(parts)


def what_if_json(result: "WhatIf") -> dict[str, Any]:
    scenarios = [
        _run_json(tables)
        | {
            "cost_at_base_weights": cost_at_weights_of(result.base, tables),
            "changes": count_changes(changes_between(result.base, tables)),
            "folder": folder,
        }
        for tables, folder in zip(result.scenarios, result.folders, strict=True)
    ]
    no_change = kpis_of(result.control) if result.control else None
    return {"base": _run_json(result.base), "no_change": no_change, "scenarios": scenarios}


def _figures(runs: list[Tables], without: tuple[str, ...] = ()) -> list[tuple[Kpi, list[float | None]]]:
    """Each KPI that any of the runs has. Costs at different weights get a second row, by which they can be compared."""
    kpis = [kpis_of(tables) for tables in runs]
    figures = []
    for name, kpi in KPIS.items():
        values = [run[name] for run in kpis]
        if (any(values) or name in ("late_orders", "cost")) and name not in without:
            figures.append((kpi, values))
        if name == "cost":
            alike = [cost_at_weights_of(runs[0], tables) for tables in runs]
            if list(map(kpi.text, alike)) != list(map(kpi.text, values)):
                figures.append((kpi._replace(label="Cost at the first run's weights"), alike))
    return figures


def _consequences(base: Tables, scenario: Tables) -> list[str]:
    changes = changes_between(base, scenario)
    lines = [
        f"New order {row['order_id']}: done {moment_text(row['end'])}, "
        + (f"{hours_text(row['late_hours'])} h late." if row["late_hours"] else "on time.")
        for row in changes.filter("added").to_dicts()
    ]
    was_set_aside, is_set_aside = (run["results.orders"].filter(status="set_aside") for run in (base, scenario))
    newly_set_aside = is_set_aside.join(was_set_aside, on="order_id", how="anti").head(NAMED_ORDERS)
    lines += [f"Set aside: {row['order_id']}: {row['set_aside_reason']}" for row in newly_set_aside.to_dicts()]
    if late := changes.filter(pl.col("became_late") & ~pl.col("added")).to_dicts():
        named = ", ".join(f"{row['order_id']} ({hours_text(row['late_hours'])} h)" for row in late[:NAMED_ORDERS])
        lines.append(f"Became late: {named}" + (f" and {len(late) - NAMED_ORDERS} more" * (len(late) > NAMED_ORDERS)))
    return lines


def _change_row(row: dict[str, Any]) -> list[str]:
    def from_to(column: str, text: Callable[[Any], str]) -> str:
        values = (row[f"{column}_before"], row[column])
        return " -> ".join(dict.fromkeys(filter(None, (text(value) for value in values if value is not None))))

    return [
        row["order_id"],
        next(label for name, label in CHANGES.items() if row[name]).lower(),
        from_to("drawing_machine_id", str),
        from_to("bunchers", machines_text),
        from_to("end", moment_text),
        from_to("late_hours", hours_text),
    ]


def _run(tables: Tables) -> dict[str, Any]:
    return tables["results.runs"].row(0, named=True)


def _run_json(tables: Tables) -> dict[str, Any]:
    return {"run_id": _run(tables)["run_id"], "label": _run(tables)["label"], "kpis": kpis_of(tables)}
