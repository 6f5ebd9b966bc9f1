"""tuning.html: for each sweep, how the annealing converged under each value."""

from pathlib import Path
from typing import Any

import polars as pl

from ....schemas.settings.tune import SWEPT
from ....sql.runner import Tables
from ...files.replacing import replace_together
from ...report.page import ASSETS, plotly_js
from ...report.templates import templates_in
from .scorecard import scorecard_rows
from .sweep import TRACE, TRIALS, chosen_values, means_by_value


def write_tuning_page(tables: Tables, out: Path) -> Path:
    templates = templates_in(Path(__file__).parent, ASSETS)
    page = templates.get_template("tuning.html").render(
        run=tables["results.runs"].row(0, named=True),
        seeds=tables[TRIALS]["seed"].n_unique(),
        chosen=chosen_values(tables),
        scorecard=scorecard_rows(tables),
        sweeps=[_sweep(tables, parameter) for parameter in chosen_values(tables)],
        plotly=plotly_js(),
    )
    out.mkdir(parents=True, exist_ok=True)
    (path,) = replace_together({out / "tuning.html": lambda draft: draft.write_bytes(page.encode())})
    return path


def _sweep(tables: Tables, parameter: str) -> dict[str, Any]:
    curves = (
        tables[TRACE]
        .filter(parameter=parameter)
        .group_by("value", "iteration")
        .agg(pl.col("objective").mean().round())
        .sort("iteration")
        .group_by("value")
        .agg("iteration", "objective")
    )
    values = means_by_value(tables).filter(parameter=parameter).join(curves, on="value", maintain_order="left")
    trial = tables[TRIALS].filter(parameter=parameter).row(0, named=True)
    fixed = {name: trial[name] for name in SWEPT if name != parameter}
    return {"parameter": parameter, "fixed": fixed, "rows": values.to_dicts()}
