"""What the chosen values do to the plan itself. The sweeps choose by the published objective, under any goal."""

import numpy as np
import polars as pl

from ....schemas.measures import IN_READING_ORDER, MEASURES
from ....schemas.settings import Settings
from ....solver.core.measures import amounts_of
from ....solver.core.problem import Terms
from ....sql.runner import Tables
from ...audit import audit
from ...report.headlines import RIVALS
from ...solve.goal import Aim
from ...solve.sequential import plan_bunching, plan_drawing
from .sweep import chosen_values, with_each_seed

SCORECARD = "results.tuning_scorecard"


def tabulate_scorecard(inputs: Tables, aim: Aim, sweeps: Tables, settings: Settings) -> Tables:
    to_beat = audit(inputs, aim.rivals["to_beat"], settings, hold_pins=False).amounts
    untuned, tuned = (_mean_amounts(aim, with_each_seed(settings, values)) for values in ({}, chosen_values(sweeps)))
    rows = [
        {"term": term, "to_beat_amount": float(to_beat[term]), "untuned_amount": untuned[term], "amount": tuned[term]}
        for term in IN_READING_ORDER
        if MEASURES[term].is_on_scorecard
    ]
    return {SCORECARD: pl.DataFrame(rows), "results.goal": aim.tables["results.goal"]}


def scorecard_rows(tables: Tables) -> list[list[str]]:
    """As a reader sees it, with its header. Changeovers are left out where the plant has none."""
    to_beat, has_changeovers = tables["results.goal"]["to_beat", "has_changeovers"].row(0)
    return [["", RIVALS[to_beat], "Untuned", "Tuned"]] + [
        [MEASURES[term].label, *(f"{amount:,.{MEASURES[term].decimals}f}" for amount in amounts)]
        for term, *amounts in tables[SCORECARD].iter_rows()
        if has_changeovers or not term.startswith("changeover_")
    ]


def _mean_amounts(aim: Aim, seeded: list[Settings]) -> dict[str, float]:
    plans = (plan_bunching(aim.planning, plan_drawing(aim.planning, settings)) for settings in seeded)
    means = np.mean([amounts_of(aim.planning.problem, plan) for plan in plans], axis=0)
    return dict(zip(Terms._fields, means.tolist(), strict=True))
