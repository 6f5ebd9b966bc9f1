"""What a plan changes for the floor: which orders and why, and whose lists need reprinting."""

import polars as pl

from ...schemas.inputs import empty
from ...schemas.results.edits import EditList
from ...sql.database import RunDatabase
from ...sql.runner import Tables

WORKING_STEPS = tuple(
    f"reasons.{name}" for name in ("places", "queues", "ways", "differences", "change_kinds", "upsets", "change_causes")
)
STORED = ("results.changes", "results.reprints")


def find_changes(tables: RunDatabase, given: pl.DataFrame) -> None:
    """Since the plan that the floor was `given`, which may be any earlier one, with the columns of plan.csv."""
    held_against = _held_against(tables, given)
    tables |= held_against
    tables.build(WORKING_STEPS + STORED)
    for name in (*held_against, *WORKING_STEPS):
        del tables[name]


def _held_against(tables: Tables, given: pl.DataFrame) -> Tables:
    """What the floor has made of that plan, and which orders go another way now, as if it were the plan in force."""
    given = given.with_columns(pinned=False, fixed_start=False, line=0)
    scratch = RunDatabase({name: tables[name] for name in ("clean.orders", "derived.begun_orders", "derived.progress")})
    scratch["clean.current_plan"] = given
    scratch["measure.sequenced"] = tables["results.operations"].select(
        "order_id", "machine_id", "spool_type", plan=pl.lit("final")
    )
    scratch.build(["derived.remaining_plan", "measure.changed"])
    # Of an order that is held or no longer listed, the floor must not begin what its lists still show.
    to_come = given.filter(pl.col("start") >= tables["clean.snapshot"]["as_of"].item())
    withdrawn = to_come.join(tables["clean.orders"], on="order_id", how="anti").with_columns(fate=pl.lit("to_do"))
    remaining = scratch["derived.remaining_plan"]
    edits = tables.get("results.edits", empty(EditList))
    return {
        "reasons.placed": edits.filter(pl.col("verb").is_in(["move", "keep", "split"])).select("order_id"),
        "reasons.given": pl.concat([remaining, withdrawn.select(remaining.columns)], how="vertical_relaxed"),
        "reasons.rerouted": scratch["measure.changed"],
    }
