"""The list of edits as tables: `in_force.edits` while a run is made, and then `results.edits` and `clean.edits`."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

import polars as pl

from ....schemas.edits import (
    AddOvertime,
    CellEdit,
    Edit,
    FixStart,
    Placing,
    Split,
    cell_edit,
    from_json,
    to_json,
)
from ....schemas.inputs import empty
from ....schemas.inputs.machine_time import as_stored_text
from ....schemas.results.edits import EditList
from ....schemas.results.planning import Edits
from ....schemas.settings import Settings
from ....schemas.settings.shifts import Overtime
from ....sql.runner import Tables
from .wording import in_words

ORDER_CELLS: dict[str, Callable[[str], Any]] = {
    "due": datetime.fromisoformat,
    "priority": float,
    "must_be_on_time": lambda text: text == "true",
}
"""The cells of `orders` that `clean.edits` and the workbook have, and how each is read back from its text."""


def edits_of(tables: Tables) -> list[Edit]:
    """Those that stand. Deriving has not yet dropped the spent ones from `in_force.edits`."""
    if "in_force.edits" in tables:
        return from_json(tables["in_force.edits"]["edit"])
    if (listed := tables.get("results.edits", empty(EditList))).height:
        return from_json(listed.sort("position")["edit"])
    return [  # A run of release 2.0.0 has only these.
        cell_edit(column, order_id, value and ORDER_CELLS[column](value), before)
        if column in ORDER_CELLS
        else FixStart(order_id=order_id, machine_id=machine_id, start=value)
        for order_id, column, machine_id, value, before in tables.get("clean.edits", empty(Edits)).rows()
    ]


def as_table(edits: Sequence[Edit], as_of: datetime) -> pl.DataFrame:
    rows = [
        {
            "position": position,
            "verb": edit.verb,
            "order_id": getattr(edit, "order_id", None),
            "machine_id": getattr(edit, "machine_id", None),
            "description": in_words(edit, as_of),
            "erp_lacks": not isinstance(edit, Placing | Split),  # Those are the plan's business, and come with it.
            "edit": to_json(edit),
        }
        for position, edit in enumerate(edits, 1)
    ]
    return pl.DataFrame(rows, empty(EditList).schema)


def edits_lacking(run: Tables) -> list[str]:
    """In words, those that the ERP or the settings have yet to be told."""
    return run["results.edits"].filter("erp_lacks").sort("position")["description"].to_list()


def cell_table(edits: Sequence[Edit]) -> pl.DataFrame:
    """`clean.edits`."""
    rows = [
        (edit.order_id, edit.column, None, as_stored_text(edit.value), edit.snapshot_value)
        for edit in edits
        if isinstance(edit, CellEdit) and edit.column in ORDER_CELLS
    ]
    starts = (edit for edit in edits if isinstance(edit, FixStart))
    rows += [(edit.order_id, "fixed_start", edit.machine_id, as_stored_text(edit.start), None) for edit in starts]
    return pl.DataFrame(rows, empty(Edits).schema, orient="row").sort(pl.all())


def snapshot_orders(run: Tables) -> pl.DataFrame:
    """`clean.orders` with the cells of `clean.edits` as the snapshot had them."""
    orders = run["clean.orders"]
    for column, read in ORDER_CELLS.items():
        if texts := dict(run["clean.edits"].filter(column_name=column).select("order_id", "snapshot_value").rows()):
            values = pl.Series([text and read(text) for text in texts.values()], dtype=orders.schema[column])
            before = pl.col("order_id").replace_strict(list(texts), values, default=pl.col(column))
            orders = orders.with_columns(before.alias(column))
    return orders


def with_overtime(settings: Settings, tables: Tables) -> Settings:
    """Working hours are settings, so that is where an edit of them is made."""
    added = [hours for hours in _overtime_of(tables) if hours not in settings.overtime]
    return settings.model_copy(update={"overtime": (*settings.overtime, *added)}) if added else settings


def without_overtime(settings: Settings, tables: Tables) -> Settings:
    if not (added := _overtime_of(tables)):
        return settings
    return settings.model_copy(update={"overtime": tuple(own for own in settings.overtime if own not in added)})


def _overtime_of(tables: Tables) -> list[Overtime]:
    return [edit.setting for edit in edits_of(tables) if isinstance(edit, AddOvertime)]
