"""Works out, in SQL and only here, what is feasible."""

import polars as pl

from ...schemas.inputs import empty
from ...schemas.results.planning import Measures, RuleSettings
from ...schemas.settings import Settings
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from .calendar import derive_machine_time

DERIVED = (
    "derived.spool_options",
    "derived.buncher_fits",
    "derived.order_fits",
    "derived.combinations",
    "derived.due_bounds",
    "derived.location_bunchers",
    "derived.flexibility",
    "derived.unmakeable_orders",
    "derived.kept_choices",
    "derived.kept_operations",
    "derived.pins",
    "derived.findings",
)


def derive(tables: RunDatabase, settings: Settings) -> None:
    """Add the derived tables, and set aside the orders that cannot be made."""
    tables["clean.settings"] = _rule_settings(settings)
    weights = [(term, position, weight) for position, (term, weight) in enumerate(settings.weights, 1)]
    tables["clean.measures"] = pl.DataFrame(weights, empty(Measures).schema, orient="row")
    derive_machine_time(tables, settings)
    tables.build(DERIVED)
    unmakeable = tables["derived.unmakeable_orders"].select("order_id", "line", "reason")
    tables["results.set_aside_orders"] = pl.concat([tables["clean.set_aside_orders"], unmakeable]).sort("line")
    tables["results.findings"] = _all_findings(tables, tables["derived.findings"])


def _rule_settings(settings: Settings) -> pl.DataFrame:
    schema = empty(RuleSettings).schema
    values = dict(settings) | {f"{term}_weight": weight for term, weight in settings.weights}
    return pl.DataFrame([{column: values[column] for column in schema}], schema)


def _all_findings(tables: Tables, found: pl.DataFrame) -> pl.DataFrame:
    # A stored run may be derived again, as for a scenario, and must not keep its old verdicts.
    earlier = tables["results.findings"].filter(~pl.col("check_name").is_in(["unmakeable", "pin_released"]))
    files = tables["raw.files"].select("table_name", "file").unique("table_name")
    located = found.join(files, on="table_name", how="left", maintain_order="left")
    return pl.concat([earlier, located.select(earlier.columns)])
