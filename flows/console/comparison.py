"""What `wireplan compare` prints."""

from datetime import datetime
from typing import Any

from ...sql.runner import Tables
from ...tasks.report import shows_gap
from ...tasks.studies.compare import CHANGES, changes_between, count_changes, coverage_of
from ...tasks.wording import hours_text, machines_text, moment_text
from .side_by_side import (
    Figures,
    coverage_json,
    coverage_lines,
    figures_of,
    from_to,
    run_json,
    run_row,
    with_a_gap_after_the_scorecard,
)
from .terminal import aligned


def comparison_text(before: Tables, after: Tables, limit: int) -> str:
    names = [run_row(tables)["label"] or run_row(tables)["run_id"] for tables in (before, after)]
    if names[0] == names[1]:
        names = [run_row(tables)["run_id"] for tables in (before, after)]
    coverage = coverage_of(before, after)
    figures = figures_of([before, after], with_bound=shows_gap(before) and shows_gap(after))
    rows = [_figure_row(row, coverage.is_like_for_like) for row in figures]
    header = ["", *names, "change" * coverage.is_like_for_like, ""]
    table = aligned([header, *with_a_gap_after_the_scorecard(rows, figures)], left_columns=1)
    return "\n\n".join(
        filter(None, ["\n".join(coverage_lines(coverage, *names)), table, *_orders(before, after, limit)])
    )


def comparison_json(before: Tables, after: Tables) -> dict[str, Any]:
    changes = changes_between(before, after)
    return {
        "before": run_json(before),
        "after": run_json(after),
        "coverage": coverage_json(coverage_of(before, after)),
        "changes": count_changes(changes),
        "orders": changes.to_dicts(),
    }


def _figure_row(row: Figures, is_like_for_like: bool) -> list[str]:
    """The totals of different work are shown, but not held against each other."""
    verdict = [row.kpi.change_text(*row.values), "worse" * row.is_worse(1, than=0)]
    return [row.kpi.label, *map(row.kpi.text, row.values), *(verdict if is_like_for_like else ["", ""])]


def _orders(before: Tables, after: Tables, limit: int) -> list[str]:
    changes = changes_between(before, after)
    if changes.is_empty():
        return ["No order moved, became late or stopped being late."]
    counts = [[CHANGES[name], f"{count:,}"] for name, count in count_changes(changes).items() if count]
    parts = [aligned(counts, left_columns=1)]
    if limit:
        rows = [_change_row(row, run_row(before)["as_of"]) for row in changes.head(limit).to_dicts()]
        header = ["order", "change", "drawing", "bunching", "done", "hours late"]
        parts.append(aligned([header, *rows], left_columns=5))
    if changes.height > limit:
        parts.append(f"{changes.height - limit:,} more orders changed. --limit {changes.height} lists them all.")
    return parts


def _change_row(row: dict[str, Any], as_of: datetime) -> list[str]:
    return [
        row["order_id"],
        next(label for name, label in CHANGES.items() if row[name]).lower(),
        from_to(row, "drawing_machine_id", str),
        from_to(row, "bunchers", machines_text),
        from_to(row, "end", lambda end: moment_text(end, as_of)),
        from_to(row, "late_hours", hours_text),
    ]
