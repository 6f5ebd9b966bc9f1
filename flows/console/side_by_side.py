"""What `wireplan compare` and `wireplan what-if` both print of the runs that they set side by side."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ...sql.runner import Tables
from ...tasks.measure.figures import KPIS, LEADING, SCORECARD, Kpi, cost_at_weights_of, kpis_of
from ...tasks.studies.compare import Coverage
from ...tasks.wording import counted

ALWAYS_SHOWN = {name for name in LEADING if not name.startswith("changeover_")} | {"cost"}
OF_THE_BOUND = ("lower_bound", "gap_share")


class Figures(NamedTuple):
    name: str
    kpi: Kpi
    values: list[float | None]
    """One for each run."""

    def is_worse(self, run: int, than: int) -> bool:
        return self.name in SCORECARD and self.kpi.has_risen(self.values[than], self.values[run])


def figures_of(runs: list[Tables], with_bound: bool) -> list[Figures]:
    """The scorecard, then each KPI that a run has. Costs at different weights get a second row, at the same ones."""
    kpis, rows = [kpis_of(tables) for tables in runs], []
    for name, kpi in KPIS.items():
        values = [run[name] for run in kpis]
        if (any(values) or name in ALWAYS_SHOWN) and (with_bound or name not in OF_THE_BOUND):
            rows.append(Figures(name, kpi, values))
        if name == "cost":
            alike: list[float | None] = [cost_at_weights_of(runs[0], tables) for tables in runs]
            if list(map(kpi.text, alike)) != list(map(kpi.text, values)):
                rows.append(Figures(name, kpi._replace(label="Cost at the first run's weights"), alike))
    return rows


def with_a_gap_after_the_scorecard(rows: list[list[str]], figures: list[Figures]) -> list[list[str]]:
    count = sum(row.name in LEADING for row in figures)
    return [*rows[:count], [""] * len(rows[0]), *rows[count:]]


def coverage_lines(coverage: Coverage, before: str, after: str) -> list[str]:
    """None if the two runs, so named, plan the same work."""
    if coverage.is_like_for_like:
        return []
    differences = [
        f"only {name} plans {counted(count, 'order')}"
        for name, count in ((before, coverage.only_before), (after, coverage.only_after))
        if count
    ]
    if not coverage.same_as_of:
        differences.insert(0, "they start at different times")
    was, now = coverage.before, coverage.after
    shared = (
        f"Of the {counted(coverage.shared_orders, 'order')} in both: {was.late_orders:,} -> {now.late_orders:,} late, "
        f"{was.late_hours:,.1f} -> {now.late_hours:,.1f} late hours × priority."
    )
    return [f"Not like for like: {'; '.join(differences)}.", *[shared] * bool(coverage.shared_orders)]


def coverage_json(coverage: Coverage) -> dict[str, Any]:
    lateness = {"before": coverage.before._asdict(), "after": coverage.after._asdict()}
    return {"like_for_like": coverage.is_like_for_like} | coverage._asdict() | lateness


def from_to(row: dict[str, Any], column: str, text: Callable[[Any], str]) -> str:
    """The value before and the value now, or only one if they read the same."""
    values = row[f"{column}_before"], row[column]
    return " -> ".join(dict.fromkeys(filter(None, (text(value) for value in values if value is not None))))


def run_row(tables: Tables) -> dict[str, Any]:
    return tables["results.runs"].row(0, named=True)


def run_json(tables: Tables) -> dict[str, Any]:
    return {"run_id": run_row(tables)["run_id"], "label": run_row(tables)["label"], "kpis": kpis_of(tables)}
