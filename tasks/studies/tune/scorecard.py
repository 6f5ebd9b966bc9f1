"""What the chosen values do to the plan itself. The sweeps choose by the published objective, under any goal."""

import numpy as np
import polars as pl

from ....schemas.measures import IN_READING_ORDER, MEASURES
from ....schemas.settings import Settings
from ....solver.core.measures import amounts_of
from ....solver.core.problem import ByMeasure
from ....sql.runner import Tables
from ...audit import audit
from ...report.headlines import RIVALS
from ...solve.goal import Brief
from ...solve.sequential import plan_bunching, plan_drawing
from .sweep import chosen_values, with_each_seed

SCORECARD = "results.tuning_scorecard"


def tabulate_scorecard(inputs: Tables, brief: Brief, sweeps: Tables, settings: Settings) -> Tables:
    to_beat = audit(inputs, brief.rivals["to_beat"], settings, with_pins=False).amounts
    untuned, tuned = (_mean_amounts(brief, with_each_seed(settings, values)) for values in ({}, chosen_values(sweeps)))
    rows = [
        {"term": term, "to_beat_amount": float(to_beat[term]), "untuned_amount": untuned[term], "amount": tuned[term]}
        for term in IN_READING_ORDER
        if term in MEASURES and MEASURES[term].is_on_scorecard
    ]
    return {SCORECARD: pl.DataFrame(rows), "results.goal": brief.tables["results.goal"]}


def scorecard_rows(tables: Tables) -> list[list[str]]:
    """As a reader sees it, with its header. Changeovers are left out where the plant has none."""
    to_beat, has_changeovers = tables["results.goal"]["to_beat", "has_changeovers"].row(0)
    return [["", RIVALS[to_beat], "Untuned", "Tuned"]] + [
        [MEASURES[term].label, *(f"{amount:,.{MEASURES[term].decimals}f}" for amount in amounts)]
        for term, *amounts in tables[SCORECARD].iter_rows()
        if has_changeovers or not term.startswith("changeover_")
    ]


def _mean_amounts(brief: Brief, seeded: list[Settings]) -> dict[str, float]:
    plans = (plan_bunching(brief.planning, plan_drawing(brief.planning, settings)) for settings in seeded)
    means = np.array([amounts_of(brief.planning.problem, plan) for plan in plans]).mean(axis=0)
    return dict(zip(ByMeasure._fields, means.tolist(), strict=True))
