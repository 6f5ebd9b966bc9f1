"""Makes an order's confirmations agree with its route and its routings. The floor's word wins, with a finding."""

import math
from statistics import fmean, mode

from ...ledger import Confirmation, taken_back
from .work import BegunWork, Order, Routing


def mend_stages(work: BegunWork, order: Order) -> None:
    """Leaves only stages that the route has, and work that has not been taken back."""
    route = order.row["route"]
    order.confirmed = {stage: taken_back(rows) for stage, rows in order.confirmed.items()}
    if route == "draw":
        for row in {row.machine_id: row for row in order.confirmed[2]}.values():
            what = f"has route draw, so its bunching on {row.machine_id} is ignored"
            work.warn(row, "stage_not_in_route", "machine_id", what, "Correct the route or the machine.")
        order.confirmed[2] = []
    if route == "bunch":  # Listing it as stock has taken its drawing off already.
        for row in (row for row in order.confirmed[1] if not row.end):
            what = f"is in stock, so its drawing on {row.machine_id} is taken as finished"
            work.warn(row, "stage_not_in_route", "end", what, "Confirm its end, or set its route to both.")
        order.confirmed[1] = []


def end_bunched_drawing(work: BegunWork, order: Order) -> None:
    """Bunching follows drawing. A drawing that is confirmed short is left to be made, unless all is bunched."""
    if not order.begun_lots or not order.drawings or (drawing := order.drawings[0]).is_finished:
        return
    is_bunched = len(order.begun_lots) == order.lots and all(lot.is_finished for lot in order.begun_lots)
    if is_bunched or not (work.settings.overlap or drawing.is_weighed):
        fault, remedy = ("is short", "Confirm the rest.") if drawing.last.end else ("has no end", "Confirm its end.")
        what = f"{fault} on {drawing.machine_id}, though its bunching has followed; it is taken as drawn"
        work.warn(drawing.last, "unconfirmed_end", "end", what, remedy)
        drawing.finish(order.begun_lots[0].first.start)


def guess_routings(work: BegunWork, order: Order) -> set[str]:
    """Gives each machine that the order has begun on a routing, and names those that had none."""
    guessed = {
        row.machine_id: _likely_routing(work, order, row)
        for row in order.confirmations
        if row.machine_id not in order.routings
    }
    order.routings |= guessed
    return set(guessed)


def keep_needed_routings(work: BegunWork, order: Order, guessed: set[str]) -> bool:
    """Of the guessed routings, only those stay that the drawing or an unfinished lot stands on. Says if any does."""
    needed = {each.machine_id for each in order.drawings + [lot for lot in order.begun_lots if not lot.is_finished]}
    for machine_id, row in {row.machine_id: row for row in order.confirmations if row.machine_id in guessed}.items():
        outcome = f"it is taken to need {order.routings[machine_id].hours:.3g} hours there"
        if machine_id not in needed:
            del order.routings[machine_id]
            outcome = "what it has made there counts"
        what = f"has begun on {machine_id}, which has no routing for it; {outcome}"
        work.warn(row, "begun_without_routing", "machine_id", what, "Add the routing, or correct the machine.")
    return bool(guessed & needed)


def _likely_routing(work: BegunWork, order: Order, row: Confirmation) -> Routing:
    stage, channels = work.stage(row.machine_id), work.machines[row.machine_id]["channels"]
    others = [order.routings[machine_id] for machine_id in order.machines(stage)]
    so_far = max(1, work.uptime.seconds(row.machine_id, row.start, row.end or work.as_of))
    if row.done_kg and not others:
        so_far *= max(1, order.whole_kg / row.done_kg)
    components = mode(other.components for other in others) if others else 1
    if stage == 1 and channels and order.row["wire_count"]:
        components = math.ceil(order.row["wire_count"] / channels)
    return Routing(stage, fmean(other.hours for other in others) if others else so_far / 3600, components)


def assume_drawing(work: BegunWork, order: Order) -> None:
    """Where lots have begun of an order whose drawing is not confirmed."""
    if order.row["route"] != "both" or order.confirmed[1] or not order.confirmed[2]:
        return
    first = order.confirmed[2][0]
    location = work.machines[first.machine_id]["location"]

    def unlikeliness(machine_id: str) -> tuple[bool, bool]:
        components = order.routings[machine_id].components
        can_be = all(work.fits(name, components, first.spool_type) for name in (machine_id, first.machine_id))
        return not can_be, work.machines[machine_id]["location"] != location

    planned = [row["machine_id"] for row in order.planned(1)]
    candidates = planned or sorted(order.machines(1), key=unlikeliness)
    if not candidates:  # No machine can draw it, so it is set aside for that.
        order.confirmed[2] = []
        return
    order.confirmed[1] = [Confirmation(first.order_id, candidates[0], first.start, first.start, final=True)]
    what = f"is being bunched, but its drawing is not confirmed; it is taken as drawn on {candidates[0]}"
    work.warn(first, "unconfirmed_drawing", "order_id", what, "Add the row of its drawing.")
