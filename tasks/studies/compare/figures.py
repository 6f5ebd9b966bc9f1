"""A scenario's figures beside its base run's, and which of the differences are the search's own noise."""

from collections.abc import Sequence

import polars as pl

from ....schemas.inputs import empty
from ....schemas.results.comparison import Comparison
from ....sql.runner import Tables
from ...measure.figures import kpis_of

COMPARISON = "kpi.comparison"
OF_CHANGES = ("changed_orders", "reassignment")
"""The base run's own are from an earlier plan, and so are no yardstick."""
ROUNDING = 1e-6


def compare_with_base(run: Tables, base: Tables, controls: Sequence[Tables] = ()) -> Tables:
    """`controls` are the base plan searched again with no change: with the scenario's seed, and then with others."""
    in_base, again = _figures(base) | dict.fromkeys(OF_CHANGES, 0.0), [_figures(control) for control in controls]
    rows = []
    for name, value in _figures(run).items():
        row = {"kpi": name, "value": value, "base_value": in_base.get(name), "is_within_noise": False}
        if seen := [figures[name] for figures in again if name in figures]:
            # A few seeds show only a part of the spread.
            least, most = 2 * min(seen) - max(seen), 2 * max(seen) - min(seen)
            row |= {"no_change_value": seen[0], "least_by_seed": max(0, least), "most_by_seed": most}
            row["is_within_noise"] = least - ROUNDING <= value <= most + ROUNDING
        rows.append(row)
    return {COMPARISON: pl.DataFrame(rows, empty(Comparison).schema)}


def within_noise(run: Tables) -> list[str]:
    """The figures that differ from those of no change, but no more than another seed would make them."""
    differs = (pl.col("value") - pl.col("no_change_value")).abs() > ROUNDING
    return run[COMPARISON].filter("is_within_noise", differs)["kpi"].to_list()


def _figures(run: Tables) -> dict[str, float]:
    amounts = dict(run["kpi.costs"].filter(plan="final").select("term", "amount").rows())
    return {name: float(value) for name, value in kpis_of(run).items() if value is not None} | amounts
