"""Why an order's lots run on their bunchers."""

from ..wording import counted
from .planned_order import PlannedOrder
from .topic import Topic, by_obstacle

LOCKS = {
    "running": "the lots are running there",
    "paused": "the lots are paused, and go on there",
    "pinned": "the plan in force pins the lots there",
    "fixed_start": "their starts are fixed there",
}


def explain_bunchers(order: PlannedOrder) -> Topic:
    costs = order.lot_costs(order.chosen)
    used = {lot["machine_id"] for lot in order.lots}
    options = [
        {
            "machine_id": machine_id,
            "chosen": machine_id in used,
            "location": order.machines[machine_id]["location"],
            "rollers": order.machines[machine_id]["rollers"],
            "lot_hours": order.routings[machine_id]["hours"] / order.facts["lots"],
            "lot_cost": cost,
            **({"transport_hours": order.transport_hours(machine_id)} if order.settings["transport_hours"] else {}),
        }
        for machine_id, cost in costs.items()
    ]
    options.sort(key=lambda option: (option["lot_cost"], option["lot_hours"], option["machine_id"]))
    obstacles = {
        machine_id: buncher_obstacle(order, machine_id) for machine_id in order.of_stage(2) if machine_id not in costs
    }
    return Topic("Bunchers", _why(order, costs), options, by_obstacle(obstacles))


def buncher_obstacle(order: PlannedOrder, machine_id: str) -> str:
    spool_type, components = order.chosen["spool_type"], order.chosen["components"]
    if why := order.lacks_routing(machine_id):
        return why
    if spool_type and (machine_id, spool_type) not in order.takes:
        return f"spool type {spool_type} does not fit"
    return f"fewer than {components} rollers, portable ones included"


def _why(order: PlannedOrder, costs: dict[str, float]) -> str:
    names = ", ".join(dict.fromkeys(lot["machine_id"] for lot in order.lots))
    free = [lot for lot in order.lots if not any(lot[lock] for lock in LOCKS)]
    if not free:
        locks = " or ".join(words for lock, words in LOCKS.items() if any(lot[lock] for lot in order.lots))
        return f"{names}, because {locks}."
    if len(costs) == 1:
        return f"{names}, the only buncher that the rules allow."
    least = min(costs.values())
    extra = sum(costs[lot["machine_id"]] - least for lot in free)
    if not extra:
        return f"{names}: of the {len(costs)} bunchers allowed, none is cheaper in moves and rollers."
    cheapest = counted(list(costs.values()).count(least), "cheapest buncher").removeprefix("1 ")
    return f"{names}. That costs {extra:,.0f} more in moves and rollers than queueing for the {cheapest}."
