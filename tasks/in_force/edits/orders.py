"""Edits of the order book."""

from typing import Any

import polars as pl

from ....schemas.edits import Cancel, CellEdit, Hold, NewOrder, Routing, Split
from ....schemas.errors import InputError
from ....schemas.ids import find_id, require_id, value_key
from ....schemas.inputs.machine_time import as_stored_text
from ....sql.runner import Row, Tables
from ...validate.outcome.set_aside import described
from ...validate.status import ON_HOLD
from .machines import known_machine
from .rows import AlreadySoError, with_rows, with_values

PRODUCT = ("route", "wire_count", "diameter_mm", "tinned", "spool_count", "spool_kg", "customer", "material", "family")
PLANS = ("valid.current_plan", "clean.snapshot_plan", "in_force.plan")


def known_order(tables: Tables, typed: str) -> Row:
    if order_id := find_id(typed, tables["clean.set_aside_orders"]["order_id"]):
        reason = tables["clean.set_aside_orders"].filter(order_id=order_id)["reason"][0]
        raise InputError(f"order `{typed}` was set aside: {reason}. Mend the snapshot and plan it again.")
    orders = tables["valid.orders"]
    return orders.filter(order_id=require_id(typed, orders["order_id"], "the base run has no order")).row(0, named=True)


def with_snapshot_value(tables: Tables, edit: CellEdit) -> CellEdit:
    order = known_order(tables, edit.order_id)
    if isinstance(edit, Split):
        _require_lots_to_choose(tables, order)
    return edit.model_copy(update={"snapshot_value": as_stored_text(order[edit.column])})


def set_cell(tables: Tables, edit: CellEdit) -> Tables:
    own = pl.col("order_id") == edit.order_id
    return {"valid.orders": with_values(tables["valid.orders"], own, **{edit.column: edit.value})}


def take_out(tables: Tables, edit: Hold | Cancel) -> Tables:
    own = pl.col("order_id") == known_order(tables, edit.order_id)["order_id"]
    names = ("valid.orders", "valid.routings", "valid.progress", *PLANS)
    changed = {name: tables[name].filter(~own) for name in names if name in tables}
    if isinstance(edit, Hold):
        held = described(tables["valid.orders"].filter(own).with_columns(reason=pl.lit(f"{ON_HOLD} (by the planner)")))
        changed["clean.set_aside_orders"] = pl.concat([tables["clean.set_aside_orders"], held]).sort("line")
    return changed


def spelled_out(tables: Tables, new: NewOrder) -> NewOrder:
    """With all that it takes from the order that it is `like`, which may be done and gone before it."""
    given = new.model_dump(exclude={"routings"}, exclude_none=True)
    given |= {name: _as_spelled(tables, name, given[name]) for name in ("family", "material") if given.get(name)}
    routings = [each.model_copy(update={"machine_id": known_machine(tables, each.machine_id)}) for each in new.routings]
    if new.like:
        model = _model_order(tables, new.like)
        given = {name: model[name] for name in PRODUCT} | given
        scale = given["spool_count"] * given["spool_kg"] / (model["spool_count"] * model["spool_kg"])
        copied = tables["valid.routings"].filter(order_id=model["order_id"])["machine_id", "hours", "components"]
        routings = routings or [
            Routing.model_construct(machine_id=machine_id, hours=hours * scale, components=components or 1)
            for machine_id, hours, components in copied.rows()
        ]
    return new.model_copy(update=given | {"like": None, "routings": tuple(routings)})


def add_order(tables: Tables, new: NewOrder) -> Tables:
    known = (tables[name]["order_id"] for name in ("valid.orders", "clean.set_aside_orders", "clean.closed_progress"))
    if find_id(new.order_id, pl.concat(known).drop_nulls()):
        raise AlreadySoError(
            f"there is an order `{new.order_id}` already. Choose another id, or change it under `orders`."
        )
    order = {"route": "both", "tinned": False} | new.model_dump(exclude={"routings"}, exclude_none=True)
    machines = set(tables["clean.machines"]["machine_id"])
    routings = [dict(each) | {"order_id": new.order_id} for each in new.routings if each.machine_id in machines]
    return {
        "valid.orders": with_rows(tables["valid.orders"], [order]),
        "valid.routings": with_rows(tables["valid.routings"], routings),
    }


def _require_lots_to_choose(tables: Tables, order: Row) -> None:
    order_id = order["order_id"]
    if order["route"] == "draw":
        raise InputError(f"order `{order_id}` is only drawn, so it has no lots.")
    if order_id in tables["valid.progress"]["order_id"] or (order["route"] == "bunch" and order["wip_lots"]):
        raise InputError(f"order `{order_id}` has begun or is in stock, so its lots are settled.")


def _as_spelled(tables: Tables, attribute: str, typed: str) -> str:
    """The changeover rules compare values as validation has spelled them."""
    rules, machines = tables["clean.changeovers"].filter(attribute=attribute), tables["clean.machines"]
    columns = tables["valid.orders"][attribute], machines[f"last_{attribute}"], rules["from_value"], rules["to_value"]
    known = pl.concat(columns).drop_nulls().unique(maintain_order=True)
    return next((value for value in known if value_key(value) == value_key(typed)), typed)


def _model_order(tables: Tables, typed: str) -> dict[str, Any]:
    model = known_order(tables, typed)
    if model["route"] == "bunch":
        raise InputError(f"order `{typed}` is in stock, so it has no drawing to copy. Name another in `like`.")
    return model
