"""Why an order is drawn on its machine."""

import polars as pl

from ...sql.runner import Row, Tables
from ..wording import counted, moment_text
from .planned_order import PlannedOrder
from .slots import Slot, Slots
from .topic import Topic, by_obstacle

NEGLIGIBLE_COST = 0.5


def explain_drawing_machine(order: PlannedOrder, tables: Tables) -> Topic:
    if not order.drawing:
        done = moment_text(order.facts["drawing_end"], tables["results.runs"]["as_of"][0])
        return Topic("Drawing machine", f"{order.facts['drawing_machine_id']} finished drawing it on {done}.")
    slots = Slots(tables, order.facts["order_id"], order.drawing["start"])
    obstacles = {machine_id: line_obstacle(order, machine_id) for machine_id in order.of_stage(1)}
    free = {name: slots.on(name) for name, obstacle in obstacles.items() if not obstacle}
    for name, slot in free.items():
        if slot.added.forbidden > 0 and name != order.facts["drawing_machine_id"]:
            obstacles[name] = "at that time it would take a forbidden change"
    options = [_option(order, name, slot, tables) for name, slot in free.items() if not obstacles[name]]
    options.sort(key=lambda option: (option["cost"], not option["chosen"]))
    return Topic("Drawing machine", _why(order, options), options, by_obstacle(obstacles))


def _locked_by(order: PlannedOrder) -> tuple[str, str] | None:
    """Why it cannot leave its machine: as said of that machine, and of the others."""
    if order.begun:
        return (
            f"it is {'paused' if order.drawing and order.drawing['paused'] else 'running'} there",
            "the order has begun on its machine",
        )
    if 1 in order.pinned_stages:
        return "the plan in force pins it there", "the order is pinned to its machine"
    if order.fixed_stages:
        return "a fixed start holds it there", "a fixed start holds the order on its machine"
    return None


def line_obstacle(order: PlannedOrder, machine_id: str) -> str | None:
    if machine_id == order.facts["drawing_machine_id"]:
        return None
    if why := order.lacks_routing(machine_id):
        return why
    if order.begun or any(row["machine_id"] == machine_id for row in order.combinations):
        locked = _locked_by(order)
        return locked and locked[1]
    components = order.routings[machine_id]["components"]
    fitting_types = {row["spool_type"] for row in order.spool_options if row["components"] == components}
    if not any((machine_id, spool_type) in order.takes for spool_type in fitting_types):
        return f"in {counted(components, 'component')}, no lot count gives a weight that fits a spool type it takes"
    return f"no buncher of the order takes {counted(components, 'component')} on a spool type that fits"


def _option(order: PlannedOrder, machine_id: str, slot: Slot, tables: Tables) -> Row:
    """The order drawn on this machine at the time at which the plan draws it."""
    combinations = [row for row in order.combinations if row["machine_id"] == machine_id]
    run_hours, bunching = combinations[0]["draw_hours"], order.bunchings(combinations)[0]
    costs = {"setup_cost": order.weights["setup_mm"] * slot.added.setup_mm}
    if tables["clean.changeovers"].height:
        costs["changeover_cost"] = order.weights["changeover_cost"] * slot.added.cost
    if weight := order.weights["reassignment"]:
        costs["reassignment_cost"] = weight * _is_reassigned(order, machine_id, tables)
    spare_hours = (pl.col("due") - pl.col("end")).dt.total_seconds() / 3600
    followers = tables["results.orders"].join(slot.followers, on="order_id", how="semi")
    return {
        "machine_id": machine_id,
        "chosen": machine_id == order.facts["drawing_machine_id"],
        "location": order.machines[machine_id]["location"],
        "components": combinations[0]["components"],
        "run_hours": run_hours,
        "changeover_hours": round(slot.added.hours, 4) + 0.0,
        **{name: round(cost, 2) + 0.0 for name, cost in costs.items()},
        "lots": bunching.lots,
        **bunching.as_cheapest(),
        "cost": round(sum(costs.values()) + bunching.lots_cost, 2) + 0.0,
        "tight_orders_after": followers.filter(spare_hours < run_hours + slot.added.hours).height,
    }


def _is_reassigned(order: PlannedOrder, machine_id: str, tables: Tables) -> bool:
    in_force = tables["clean.current_plan"].filter(order_id=order.facts["order_id"], stage=1)["machine_id"].min()
    return in_force not in (None, machine_id)


def _why(order: PlannedOrder, options: list[Row]) -> str:
    chosen, cheapest = next(option for option in options if option["chosen"]), options[0]
    name = chosen["machine_id"]
    if locked := _locked_by(order):
        return f"{name}, because {locked[0]}."
    if len(options) == 1:
        return f"{name}, the only machine that the rules allow."
    terms = "setup, changeovers, moves and rollers" if "changeover_cost" in chosen else "setup, moves and rollers"
    saving = chosen["cost"] - cheapest["cost"]
    if saving < NEGLIGIBLE_COST:
        return f"{name}: of the {len(options)} machines allowed, none is cheaper in {terms}."
    rival = f"{name}. {cheapest['machine_id']} could be {saving:,.0f} cheaper in {terms}"
    if order.stays_as_planned and (price := order.weights.get("changed_orders", 0)) >= saving:
        return f"{rival}, but changing an order of the plan in force costs {price:,.0f}."
    if tight := cheapest["tight_orders_after"]:
        return f"{rival}, but would hold up {counted(tight, 'order')} with too little time to spare."
    if cheapest["run_hours"] > chosen["run_hours"]:
        return f"{rival}, but takes {cheapest['run_hours'] - chosen['run_hours']:,.1f} h longer."
    return f"{rival}, if its cheapest bunchers have room. `wireplan score` prices that edit."
