"""Why an order is drawn on its machine."""

import polars as pl

from ...sql.runner import Tables
from ..wording import counted
from .planned_order import PlannedOrder, Row
from .topic import Topic, by_obstacle

NEGLIGIBLE_COST = 0.5


def explain_drawing_machine(order: PlannedOrder, tables: Tables) -> Topic:
    obstacles = {machine_id: _obstacle(order, machine_id) for machine_id in order.of_stage(1)}
    options = [_option(order, machine_id, tables) for machine_id, obstacle in obstacles.items() if not obstacle]
    options.sort(key=lambda option: (option["cost"], not option["chosen"]))
    return Topic("Drawing machine", _why(order, options), options, by_obstacle(obstacles))


def _obstacle(order: PlannedOrder, machine_id: str) -> str | None:
    if machine_id not in order.routings:
        return "no routing for this order"
    if any(row["machine_id"] == machine_id for row in order.combinations):
        is_held_elsewhere = 1 in order.pinned_stages and machine_id != order.facts["drawing_machine_id"]
        return "the order is pinned to its machine" if is_held_elsewhere else None
    components = order.routings[machine_id]["components"]
    fitting_types = {row["spool_type"] for row in order.spool_options if row["components"] == components}
    if not any((machine_id, spool_type) in order.takes for spool_type in fitting_types):
        return f"in {counted(components, 'component')}, no lot count gives a weight that fits a spool type it takes"
    return f"no buncher of the order takes {counted(components, 'component')} on a spool type that fits"


def _option(order: PlannedOrder, machine_id: str, tables: Tables) -> Row:
    """The order drawn on this machine at the time at which the plan draws it."""
    assert order.drawing
    routing, machine = order.routings[machine_id], order.machines[machine_id]
    others = tables["results.operations"].filter(
        pl.col("machine_id") == machine_id, pl.col("order_id") != order.facts["order_id"]
    )
    before = others.filter(pl.col("start") < order.drawing["start"]).sort("start")
    after = others.filter(pl.col("start") >= order.drawing["start"]).sort("start")
    previous_mm = before["diameter_mm"][-1] if before.height else machine["diameter_mm"]
    next_mm = after["diameter_mm"][0] if after.height else None
    own_mm = order.facts["diameter_mm"]
    added_mm = _step(previous_mm, own_mm) + _step(own_mm, next_mm) - _step(previous_mm, next_mm)
    costs = {
        "setup_cost": order.weights["setup_mm"] * added_mm,
        "lots_cost": min(order.least_lots_cost(row) for row in order.combinations if row["machine_id"] == machine_id),
    }
    if weight := order.weights["reassignment"]:
        costs["reassignment_cost"] = weight * _is_reassigned(order, machine_id, tables)
    spare_hours = (pl.col("due") - pl.col("end")).dt.total_seconds() / 3600
    followers = tables["results.orders"].join(after, on="order_id", how="semi")
    return {
        "machine_id": machine_id,
        "chosen": machine_id == order.drawing["machine_id"],
        "location": machine["location"],
        "components": routing["components"],
        "run_hours": routing["hours"],
        **{name: round(cost, 2) + 0.0 for name, cost in costs.items()},
        "cost": round(sum(costs.values()), 2) + 0.0,
        "tight_orders_after": followers.filter(spare_hours < routing["hours"]).height,
    }


def _step(from_mm: float | None, to_mm: float | None) -> float:
    return abs(to_mm - from_mm) if from_mm and to_mm else 0.0


def _is_reassigned(order: PlannedOrder, machine_id: str, tables: Tables) -> bool:
    in_force = tables["clean.current_plan"].filter(order_id=order.facts["order_id"], stage=1)["machine_id"].min()
    return in_force not in (None, machine_id)


def _why(order: PlannedOrder, options: list[Row]) -> str:
    chosen, cheapest = next(option for option in options if option["chosen"]), options[0]
    name = chosen["machine_id"]
    if 1 in order.pinned_stages:
        return f"{name}, because the plan in force pins it there."
    if len(options) == 1:
        return f"{name}, the only machine that the rules allow."
    saving = chosen["cost"] - cheapest["cost"]
    if saving < NEGLIGIBLE_COST:
        return f"{name}: of the {len(options)} machines allowed, none is cheaper in setup, moves and rollers."
    rival = f"{name}. {cheapest['machine_id']} could be {saving:,.0f} cheaper in setup, moves and rollers"
    if tight := cheapest["tight_orders_after"]:
        return f"{rival}, but would hold up {counted(tight, 'order')} with too little time to spare."
    if cheapest["run_hours"] > chosen["run_hours"]:
        return f"{rival}, but takes {cheapest['run_hours'] - chosen['run_hours']:,.1f} h longer."
    return f"{rival}, if its cheapest bunchers have room. `wireplan score` prices that edit."
