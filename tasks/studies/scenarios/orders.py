"""A scenario's changes to the order book."""

from typing import Any

import polars as pl

from ....schemas.errors import InputError
from ....schemas.ids import find_id, require_id, value_key
from ....schemas.scenarios import NewOrder, OrderChange
from ....sql.runner import Tables
from .fixed_start import with_fixed_start
from .machines import known_machine
from .rows import with_rows, with_values

PRODUCT = ("route", "wire_count", "diameter_mm", "tinned", "spool_count", "spool_kg", "customer", "material", "family")
BY_ORDER = (
    "valid.orders",
    "valid.routings",
    "valid.progress",
    "in_force.plan",
    "in_force.edits",
    "clean.snapshot_plan",
)


def change_order(tables: Tables, change: OrderChange) -> Tables:
    order_id = _known_order(tables, change.order_id)
    own = pl.col("order_id") == order_id
    if change.cancelled:
        return {name: tables[name].filter(~own) for name in BY_ORDER}
    values = change.model_dump(include={"due", "release", "priority", "must_be_on_time"}, exclude_none=True)
    changed = {
        "valid.orders": with_values(tables["valid.orders"], own, **values),
        "in_force.edits": tables["in_force.edits"].filter(~(own & pl.col("column_name").is_in(list(values)))),
    }
    if change.fixed_start is False:
        changed["in_force.plan"] = with_values(tables["in_force.plan"], own, fixed_start=False)
    elif change.fixed_start:
        changed["in_force.plan"] = with_fixed_start(tables, order_id, change.fixed_start, change.machine_id)
    return changed


def add_order(tables: Tables, new: NewOrder) -> Tables:
    if find_id(new.order_id, [*tables["valid.orders"]["order_id"], *tables["clean.set_aside_orders"]["order_id"]]):
        raise InputError(f"there is an order `{new.order_id}` already. Choose another id, or change it under `orders`.")
    order = new.model_dump(exclude={"like", "routings"}, exclude_none=True)
    order |= {name: _as_spelled(tables, name, order[name]) for name in ("family", "material") if order.get(name)}
    routings = [dict(routing) | {"machine_id": known_machine(tables, routing.machine_id)} for routing in new.routings]
    if new.like:
        model = _model_order(tables, new.like)
        order = {name: model[name] for name in PRODUCT} | order
        scale = order["spool_count"] * order["spool_kg"] / (model["spool_count"] * model["spool_kg"])
        copied = tables["valid.routings"].filter(order_id=model["order_id"]).with_columns(pl.col("hours") * scale)
        routings = routings or copied.to_dicts()
    return {
        "valid.orders": with_rows(tables["valid.orders"], [{"route": "both", "tinned": False} | order]),
        "valid.routings": with_rows(tables["valid.routings"], [row | {"order_id": new.order_id} for row in routings]),
    }


def _as_spelled(tables: Tables, attribute: str, typed: str) -> str:
    """The changeover rules compare values as validation has spelled them."""
    rules, machines = tables["clean.changeovers"].filter(attribute=attribute), tables["clean.machines"]
    columns = tables["valid.orders"][attribute], machines[f"last_{attribute}"], rules["from_value"], rules["to_value"]
    known = pl.concat(columns).drop_nulls().unique(maintain_order=True)
    return next((value for value in known if value_key(value) == value_key(typed)), typed)


def _known_order(tables: Tables, typed: str) -> str:
    if find_id(typed, tables["clean.set_aside_orders"]["order_id"]):
        raise InputError(f"order `{typed}` was set aside for a fault in its data. Mend the snapshot and plan it again.")
    return require_id(typed, tables["valid.orders"]["order_id"], "the base run has no order")


def _model_order(tables: Tables, typed: str) -> dict[str, Any]:
    model = tables["valid.orders"].filter(order_id=_known_order(tables, typed)).row(0, named=True)
    if model["route"] == "bunch":
        raise InputError(f"order `{typed}` is in stock, so it has no drawing to copy. Name another in `like`.")
    return model
