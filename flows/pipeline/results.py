"""What the flows return, for the console and the API to show."""

from pathlib import Path
from typing import Any, Literal, NamedTuple

from ...sql.runner import Tables
from ...tasks.audit import Verdict

Baseline = Literal["unedited", "current_plan"]


class Finished(NamedTuple):
    tables: Tables
    verdict: Verdict
    files: list[Path]
    unpublished: str | None
    """Why the run is only kept, if it is."""
    alerts: list[str]
    """What else needs attention, such as a KPI past its threshold."""


def is_interrupted(run: Tables) -> bool:
    return run["results.runs"]["status"].item() == "interrupted"


class Answered(NamedTuple):
    """A scenario's run. One that asks for a date has a run for each different answer."""

    runs: list[Tables]
    folders: list[Path]


class WhatIf(NamedTuple):
    base: Tables
    control: Tables | None
    scenarios: list[Answered]
    warnings: list[str]


class ScoredPlan(NamedTuple):
    verdict: Verdict
    baselines: dict[Baseline, Verdict]
    """The plan that a handed-back workbook was written from, and the snapshot's own, where there are such."""
    findings: list[str]
    """What is wrong with the snapshot, the gravest first."""
    set_aside_orders: int
    """A plan need not hold these."""
    retimed: dict[Baseline | Literal["plan"], int] | None = None
    """The plans that were retimed, and how many orders each gained. None if that was not asked for."""

    @property
    def comparable(self) -> dict[Baseline, Verdict]:
        """The baselines that cover the same orders."""
        return {name: other for name, other in self.baselines.items() if _lacking(other) == _lacking(self.verdict)}

    def as_json(self) -> dict[str, Any]:
        # A plan that itself lacks orders is broken, and keeps the figure that programs have always had for it.
        changes = {
            name: round(self.verdict.cost - other.cost, 3) if _lacking(other) <= _lacking(self.verdict) else None
            for name, other in self.baselines.items()
        }
        figures = self.verdict.as_json() | ({"cost_change": changes} if changes else {})
        if self.retimed is None:
            return figures
        return figures | {"retimed": "plan" in self.retimed, "added_orders": self.retimed.get("plan", 0)}


def _lacking(verdict: Verdict) -> set[str | None]:
    return {breach.order_id for breach in verdict.breaches if breach.rule == "follows_route"}
