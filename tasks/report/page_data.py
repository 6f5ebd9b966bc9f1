"""What the scripts of report.html draw: the Gantt chart's data, and that of the lists and the small charts."""

from dataclasses import replace
from typing import Any

import polars as pl

from ...sql.runner import Tables
from .chart_data import Chart, as_columns
from .costs import shows_gap
from .headlines import beside_the_base, scorecard_of
from .order_lists import changed_orders
from .papers_data import papers_data
from .waiting_copper import waiting_tonnes

TRACE_POINTS = 600


def page_data(tables: Tables) -> dict[str, Any]:
    chart = Chart.of(tables)
    load = tables["kpi.machines"].select("machine_id", "busy_hours", "utilisation_share")
    chart = replace(chart, machines=chart.machines.join(load, on="machine_id", how="left", maintain_order="left"))
    plans = tables["results.plans"]
    has_its_own_rival = tables["results.goal"].height and not beside_the_base(tables)
    to_beat = plans.filter(plan="to_beat") if has_its_own_rival else tables["clean.current_plan"]
    frames = {
        "changes": changed_orders(tables).drop("cause", "overtaken_order_id", "overtaken_on"),
        "drawings_to_beat": chart.numbered(to_beat.filter(stage=1)).select("machine", "order"),
        "drawing_machines": tables["kpi.drawing_machines"],
        "annealing": _thinned(tables["results.annealing_trace"].sort("iteration")),
        "search": _thinned(tables["results.search_trace"].sort("seconds").select("seconds", "cost")),
        "waiting": _thinned(waiting_tonnes(tables, plans.filter(plan="final"))),
        "waiting_to_beat": _thinned(waiting_tonnes(tables, to_beat)),
    }
    return {
        **chart.as_json(),
        "lower_bound": tables["kpi.summary"]["lower_bound"].item() if shows_gap(tables) else None,
        "papers": papers_data(tables),
        "rival": scorecard_of(tables).rival,
        **{name: as_columns(frame, chart.as_of) for name, frame in frames.items()},
    }


def _thinned(trace: pl.DataFrame) -> pl.DataFrame:
    row = pl.int_range(pl.len())
    return trace.filter((row % (trace.height // TRACE_POINTS + 1) == 0) | (row == pl.len() - 1))
