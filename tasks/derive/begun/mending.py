"""Makes an order's confirmations agree with its route and its routings. The floor's word wins, with a finding."""

import math
from statistics import fmean, mode

from .work import BegunWork, Operation, Order, Routing


def mend_stages(work: BegunWork, order: Order) -> None:
    """Leaves only stages that the route has, and one drawing wherever lots of a drawn order have begun."""
    route = order.row["route"]
    if route == "draw":
        for lot in order.begun_lots:
            what = f"has route draw, so its bunching on {lot.machine_id} is ignored"
            work.warn(lot, "stage_not_in_route", "machine_id", what, "Correct the route or the machine.")
        order.begun_lots = []
    if route == "bunch":  # Listing it as stock has taken its drawing off already.
        for drawing in (each for each in order.drawings if not each.end):
            what = f"is in stock, so its drawing on {drawing.machine_id} is taken as finished"
            work.warn(drawing, "stage_not_in_route", "end", what, "Confirm its end, or set its route to both.")
        order.drawings = []
    for earlier in order.drawings[:-1]:
        what = f"was drawn on {order.drawings[-1].machine_id} later on, so this row is ignored"
        work.warn(earlier, "drawn_twice", "machine_id", what, "Give one row for its drawing, with all that is done.")
    order.drawings = order.drawings[-1:]
    if route == "both" and order.begun_lots and not order.drawings:
        _assume_drawing(work, order)


def end_bunched_drawing(work: BegunWork, order: Order, overlap: bool) -> None:
    """Bunching follows drawing. A drawing whose weight is confirmed as short of the whole is left to run."""
    if not order.begun_lots or not order.drawings or (drawing := order.drawings[0]).end:
        return
    is_bunched = len(order.begun_lots) == order.lots and all(lot.end for lot in order.begun_lots)
    if is_bunched or (not overlap and drawing.done_kg is None):
        drawing.end = max(drawing.start, order.begun_lots[0].start)
        what = f"has no end on {drawing.machine_id}, though its bunching has followed; it is taken as drawn"
        work.warn(drawing, "unconfirmed_end", "end", what, "Confirm its end.")


def add_missing_routings(work: BegunWork, order: Order) -> bool:
    """Gives each machine that the order has begun on a routing, if it needs one, and says whether any did."""
    added = False
    for operation in order.operations:
        machine_id, stage = operation.machine_id, work.stage(operation)
        if machine_id in order.routings:
            continue
        is_finished_lot = stage == 2 and operation.end
        if not is_finished_lot:
            order.routings[machine_id], added = _likely_routing(work, order, operation), True
        outcome = "the lot counts as finished"
        if not is_finished_lot:
            outcome = f"it is taken to need {order.routings[machine_id].hours:.3g} hours there"
        what = f"has begun on {machine_id}, which has no routing for it; {outcome}"
        work.warn(operation, "begun_without_routing", "machine_id", what, "Add the routing, or correct the machine.")
    return added


def _likely_routing(work: BegunWork, order: Order, operation: Operation) -> Routing:
    stage, channels = work.stage(operation), work.machines[operation.machine_id]["channels"]
    others = [order.routings[machine_id] for machine_id in order.machines(stage)]
    so_far = max(1, work.uptime.seconds(operation.machine_id, operation.start, operation.end or work.as_of))
    components = mode(other.components for other in others) if others else 1
    if stage == 1 and channels and order.row["wire_count"]:
        components = math.ceil(order.row["wire_count"] / channels)
    return Routing(stage, fmean(other.hours for other in others) if others else so_far / 3600, components)


def _assume_drawing(work: BegunWork, order: Order) -> None:
    first = order.begun_lots[0]
    location = work.machines[first.machine_id]["location"]

    def unlikeliness(machine_id: str) -> tuple[bool, bool]:
        components = order.routings[machine_id].components
        can_be = all(work.fits(name, components, first.spool_type) for name in (machine_id, first.machine_id))
        return not can_be, work.machines[machine_id]["location"] != location

    planned = [row["machine_id"] for row in order.planned(1)]
    candidates = planned or sorted(order.machines(1), key=unlikeliness)
    if not candidates:  # No machine can draw it, so it is set aside for that.
        order.begun_lots = []
        return
    order.drawings = [Operation(first.order_id, candidates[0], first.start, first.start)]
    what = f"is being bunched, but its drawing is not confirmed; it is taken as drawn on {candidates[0]}"
    work.warn(first, "unconfirmed_drawing", "order_id", what, "Add the row of its drawing.")
