"""report.html: one file that holds its data, its style and the charting library."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

import polars as pl

from ...schemas.results.findings import GRAVEST_FIRST
from ...sql.runner import Tables
from ..explain import LATE_PARTS, bottleneck_text, late_orders, orders_at_risk, with_risks_in_words
from ..explain.capacity import weeks_by_group
from ..measure.thresholds import bound_faults
from ..measure.warnings import plan_warnings
from .costs import cost_table, shows_gap
from .crew_lists import crew_weeks
from .headlines import needing_attention, scorecard_of
from .order_lists import change_counts, edits_in_words, lists_to_reprint, plan_in_force_name
from .page_data import page_data
from .shared_assets import shared_script, shared_style
from .standing import warning_of
from .templates import templates_in

ASSETS = Path(__file__).parent / "assets"
SCRIPTS = ("base", "lists", "diameters", "search_charts", "charts")
LISTED_ROWS = 1000
"""A longer list is cut, with a note of where the rest is, so that the page stays quick."""


def write_page(tables: Tables, path: Path) -> None:
    page = templates_in(ASSETS).get_template("report.html").render(**_facts(tables), data=page_data(tables))
    opening, closing = page.encode().rsplit(b"</body>", 1)
    scripts = [shared_script().encode(), plotly_file().read_bytes()]
    scripts += [(ASSETS / f"{name}.js").read_bytes() for name in SCRIPTS]
    with path.open("wb") as file:  # The scripts are most of the page, and are copied without being decoded.
        file.write(opening)
        for script in scripts:
            file.writelines((b"<script>", script, b"</script>\n"))
        file.write(b"</body>" + closing)


def plotly_file() -> Path:
    """The script that the plotly package ships. Its Python is not needed, and is slow to import."""
    package = find_spec("plotly")
    assert package and package.origin
    return Path(package.origin).parent / "package_data" / "plotly.min.js"


def plotly_js() -> str:
    return plotly_file().read_text(encoding="utf-8")


def _facts(tables: Tables) -> dict[str, Any]:
    late = with_risks_in_words(late_orders(tables))
    lists = {
        "late": late.select(
            "order_id",
            "customer",
            "due",
            "late_hours",
            "reason",
            "chance",
            "sales_date",
            parts=pl.struct(list(LATE_PARTS)),
        ),
        "at_risk": orders_at_risk(tables),
        "set_aside": tables["results.orders"]
        .filter(status="set_aside")
        .sort("due", "order_id", "set_aside_reason", nulls_last=True),
        "findings": tables["results.findings"].sort(GRAVEST_FIRST, "table_name", "line", "check_name"),
        "edits": edits_in_words(tables),
    }
    return {
        "style": shared_style() + (ASSETS / "style.css").read_text(encoding="utf-8"),
        "run": tables["results.runs"].row(0, named=True),
        "warning": warning_of(tables["results.runs"]["kind"].item()),
        "summary": tables["kpi.summary"].row(0, named=True),
        "card": scorecard_of(tables),
        "costs": cost_table(tables),
        "shows_gap": shows_gap(tables),
        "warnings": [*bound_faults(tables), *plan_warnings(tables)],
        "late_hours": {name: hours for name in LATE_PARTS if (hours := late[name].sum())},
        "LATE_PARTS": LATE_PARTS,
        "in_force": plan_in_force_name(tables) if tables["clean.current_plan"].height else None,
        "change_counts": change_counts(tables),
        "reprints": lists_to_reprint(tables).sort("machine_id").to_dicts(),
        "attention": needing_attention(tables).to_dicts(),
        "bottleneck": bottleneck_text(tables),
        "capacity": weeks_by_group(tables),
        "crews": crew_weeks(tables),
        "counts": {name: frame.height for name, frame in lists.items()},
        **{name: frame.head(LISTED_ROWS).to_dicts() for name, frame in lists.items()},
    }
