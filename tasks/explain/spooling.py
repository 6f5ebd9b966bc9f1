"""Why an order has its lot count and its spool type, given the machine that draws it."""

import math

from ...sql.runner import Row
from ..wording import counted
from .planned_order import PlannedOrder
from .topic import Topic, by_obstacle


def explain_lots(order: PlannedOrder) -> Topic:
    obstacles = {lots: _lots_obstacle(order, lots) for lots in range(1, order.facts["spool_count"] + 1)}
    options = [_lots_option(order, lots) for lots, obstacle in obstacles.items() if not obstacle]
    return Topic("Lots", _why_lots(order, options), options, by_obstacle(obstacles))


def explain_spool_type(order: PlannedOrder) -> Topic:
    chosen = order.chosen
    if order.facts["route"] == "bunch":
        why = (
            f"{chosen['spool_type']}, on which it is stocked."
            if chosen["spool_type"]
            else "The snapshot does not say what it is stocked on."
        )
        return Topic("Spool type", why)
    allowed = {row["spool_type"]: row for row in order.on_chosen_machine if row["lots"] == chosen["lots"]}
    obstacles = {spool["spool_type"]: _spool_obstacle(order, spool, set(allowed)) for spool in order.spool_types}
    options = [
        {
            "spool_type": spool["spool_type"],
            "chosen": spool["spool_type"] == chosen["spool_type"],
            "min_kg": spool["min_kg"],
            "max_kg": spool["max_kg"],
            "bunchers": len(order.lot_costs(allowed[spool["spool_type"]])),
            "lots_cost": order.bunchings([allowed[spool["spool_type"]]])[0].lots_cost,
        }
        for spool in order.spool_types
        if not obstacles[spool["spool_type"]]
    ]
    return Topic("Spool type", _why_spool_type(order, options), options, by_obstacle(obstacles))


def _lots_obstacle(order: PlannedOrder, lots: int) -> str | None:
    facts, chosen = order.facts, order.chosen
    if order.begun or any(row["lots"] == lots for row in order.on_chosen_machine):
        return None if lots == chosen["lots"] else order.spooling_locked_by
    if not order.drawing and facts["wip_lots"]:
        return f"it is stocked in {counted(facts['wip_lots'], 'lot')}"
    if order.settings["whole_spools"] and facts["spool_count"] % lots:
        return f"`whole_spools` is on, and the order has {facts['spool_count']} customer spools"
    if (most := order.settings["max_lots"]) and lots > max(most, min(row["lots"] for row in order.combinations)):
        return f"`max_lots` is {most}"
    fitting_types = [
        row["spool_type"]
        for row in order.spool_options
        if (row["components"], row["lots"]) == (chosen["components"], lots)
    ]
    if any((chosen["machine_id"], spool_type) in order.takes for spool_type in fitting_types):
        return "no buncher of the order takes a spool type that holds the weight"
    return f"no spool type that {chosen['machine_id']} takes holds the resulting weight"


def _lots_option(order: PlannedOrder, lots: int) -> Row:
    combinations = [row for row in order.on_chosen_machine if row["lots"] == lots]
    ways = order.bunchings(combinations)
    quickest = min(ways, key=lambda way: way.lot_hours)
    return {
        "lots": lots,
        "chosen": lots == order.chosen["lots"],
        "transfer_spool_kg": combinations[0]["transfer_spool_kg"],
        **ways[0].as_cheapest(),
        "quickest_buncher": quickest.buncher,
        "quickest_lot_hours": quickest.lot_hours,
        "quickest_lots_cost": quickest.lots_cost,
    }


def _why_lots(order: PlannedOrder, options: list[Row]) -> str:
    chosen, fewest = next(option for option in options if option["chosen"]), options[0]
    lots = counted(chosen["lots"], "lot")
    if order.spooling_locked_by:
        return f"{lots}, because {order.spooling_locked_by}."
    if len(options) == 1:
        return f"{lots}, the only count that the rules allow."
    cheapest = min(options, key=lambda option: option["lots_cost"])
    if saving := chosen["lots_cost"] - cheapest["lots_cost"]:
        return (
            f"{lots}. In {cheapest['lots']} it could cost {saving:,.0f} less in moves and rollers, if "
            f"{cheapest['cheapest_buncher']} had {cheapest['lots'] * cheapest['lot_hours']:,.1f} h for all of it. "
            f"As planned, the longest lot takes {max(lot['run_hours'] for lot in order.lots):,.1f} h."
        )
    if chosen is fewest:
        return f"{lots}, the fewest that the rules allow. Each further lot may cost a move, rollers or a changeover."
    saving = fewest["lots_cost"] - chosen["lots_cost"]
    price = f"{saving:,.0f} less" if saving else "no more"
    return (
        f"{lots}, though the rules allow {fewest['lots']}. On the cheapest buncher that costs {price} in moves and "
        f"rollers, and a lot takes {chosen['lot_hours']:,.1f} h against {fewest['lot_hours']:,.1f} h."
    )


def _spool_obstacle(order: PlannedOrder, spool: Row, allowed: set[str]) -> str | None:
    chosen, spool_type = order.chosen, spool["spool_type"]
    kg = chosen["transfer_spool_kg"]
    if order.begun or spool_type in allowed:
        return None if spool_type == chosen["spool_type"] else order.spooling_locked_by
    if (chosen["machine_id"], spool_type) not in order.takes:
        return f"not taken by {chosen['machine_id']}"
    if order.facts["spool_note"]:
        return "it would be emptier or need more sets, or no buncher of the order takes it"
    wires = max(1, (order.facts["wire_count"] or 0) / chosen["components"]) if order.settings["exact_strands"] else 1
    if (heaviest := kg * math.ceil(wires) / wires) > spool["max_kg"]:
        return f"{heaviest:,.1f} kg a spool is too heavy"
    if (lightest := kg * math.floor(wires) / wires) < spool["min_kg"]:
        return f"{lightest:,.1f} kg a spool is too light"
    return "taken by no buncher that can run the order"


def _why_spool_type(order: PlannedOrder, options: list[Row]) -> str:
    chosen = order.chosen
    name = chosen["spool_type"]
    if order.spooling_locked_by:
        return f"{name}, because {order.spooling_locked_by}."
    kg = f"{chosen['transfer_spool_kg']:,.1f} kg"
    if note := order.facts["spool_note"]:
        return f"{name}, with {kg} on each. No type fits the order's weight, so `spool_fallback` gives it {note}."
    if len(options) == 1:
        return f"{name}, the only type that holds {kg} and that both stages take."
    bunchers = {lot["machine_id"] for lot in order.lots}
    equals = [
        option["spool_type"]
        for option in options
        if not option["chosen"] and all((buncher, option["spool_type"]) in order.takes for buncher in bunchers)
    ]
    if equals:
        return f"{name} holds {kg}. On the same machines, {' or '.join(equals)} would do as well."
    return f"{name}: of the {len(options)} types that hold {kg}, the only one that all its chosen bunchers take."
