"""report.html: one file that holds its data, its style and the charting library."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

import polars as pl
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ...sql.runner import Tables
from ..explain import LATE_PARTS, late_orders
from ..measure.thresholds import bound_faults
from ..studies.compare import CHANGES, KPIS, changes_since_plan_in_force, count_changes
from ..wording import due_text, hours_text, machines_text, moment_text
from .chart_data import chart_data
from .costs import cost_terms, plan_names

ASSETS = Path(__file__).parent / "assets"
SCRIPTS = ("base", "gantt_colours", "gantt_figure", "gantt_tip", "gantt", "diameters", "charts")
LISTED_ROWS = 1000
"""A longer list is cut, with a note of where the rest is, so that the page stays quick."""


def write_page(tables: Tables, path: Path) -> None:
    templates = Environment(
        loader=FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"number": _number, "hours": hours_text, "machines": machines_text}
    templates.filters |= {"moment": moment_text, "due": due_text}
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    page = templates.get_template("report.html").render(
        **_facts(tables),
        data=chart_data(tables),
        style=_asset("style.css"),
        scripts=[plotly_js(), *(_asset(f"{name}.js") for name in SCRIPTS)],
    )
    path.write_text(page, encoding="utf-8", newline="\n")


def plotly_js() -> str:
    """The script that the plotly package ships. Its Python is not needed, and is slow to import."""
    package = find_spec("plotly")
    assert package and package.origin
    return (Path(package.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8")


def _facts(tables: Tables) -> dict[str, Any]:
    names = plan_names(tables)
    changes = changes_since_plan_in_force(tables)
    findings = tables["results.findings"].sort("severity", "table_name", "line", "check_name")
    lists = {
        "late": late_orders(tables),
        "set_aside": tables["results.orders"].filter(pl.col("status") == "set_aside").sort("order_id"),
        "changes": changes,
        "findings": findings,
    }
    return {
        "run": tables["results.runs"].row(0, named=True),
        "summary": tables["kpi.summary"].row(0, named=True),
        "bound_faults": bound_faults(tables),
        "plans": {row["plan"]: row for row in tables["kpi.totals"].iter_rows(named=True)},
        "plan_names": names,
        "rival": "erp" if "erp" in names else "sequential",
        "terms": cost_terms(tables),
        "locations": tables["kpi.locations"].sort("stage", "location").to_dicts(),
        "change_counts": count_changes(changes),
        "counts": {name: frame.height for name, frame in lists.items()},
        **{name: frame.head(LISTED_ROWS).to_dicts() for name, frame in lists.items()},
        "KPIS": KPIS,
        "CHANGES": CHANGES,
        "LATE_PARTS": LATE_PARTS,
    }


def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


def _number(value: float | None, decimals: int = 0) -> str:
    return "–" if value is None else f"{value:,.{decimals}f}"
