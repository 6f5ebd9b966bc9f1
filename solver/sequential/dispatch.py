"""Section 5.4: bunch the orders as they come from drawing, in their fewest lots or, if that is late, their most."""

from typing import NamedTuple

import numpy as np

from ..compiling import kernel, kernel_argument, kernel_part
from ..core.booking import bookings, bunch_after
from ..core.locks import with_fixed_starts
from ..core.plan import OPERATION, Plan, most_lots, untimed
from ..core.problem import Problem, Records
from ..core.rules import bunching_seconds, lot_cost
from .rules import as_the_method_sees_it, penalty


@kernel_argument
class Dispatch(NamedTuple):
    bunchers: Records
    """By machine: when its work so far ends, and the subject that it is then set up for."""
    trial: Records
    """Scratch: the same, with the order in hand."""
    drawn: Records
    """By order."""
    locked_lots: Records
    """By order: how many are pinned or have a fixed start."""
    choice: Records
    lots: Records
    """The locked ones, and room for all the others."""


def dispatch(problem: Problem, drawing: Plan) -> Plan:
    """Complete a timed plan of stage 1."""
    orders, drawn = problem.orders, problem.orders["drawn"].copy()
    drawn[drawing.operations["order"]] = drawing.operations["end"]
    ready = np.maximum(drawn, orders["release"])
    queue = np.lexsort((orders["due"] - ready - orders["mean_bunching_seconds"], ready))
    locked = untimed([*problem.pins.tolist(), *problem.fixed[["order", "lot", "machine"]].tolist()])
    locked["not_before"][len(problem.pins) :] = problem.fixed["start"]
    locked = locked[locked["lot"] > 0]
    bunchers = bookings(problem)
    lots = np.concatenate([locked, np.zeros(most_lots(problem).sum(), OPERATION)])
    locked_lots = np.bincount(locked["order"], minlength=len(orders))
    booked = Dispatch(bunchers, bunchers.copy(), drawn, locked_lots, drawing.choice.copy(), lots)
    count = _dispatch(as_the_method_sees_it(problem), booked, (problem.pins["lot"] > 0).sum(), len(locked), queue)
    return with_fixed_starts(problem, Plan(booked.choice, np.concatenate([drawing.operations, lots[:count]])))


@kernel
def _dispatch(problem: Problem, booked: Dispatch, pinned: int, count: int, queue: Records) -> int:
    """The first `count` lots are locked, the pinned ones first. Gives the number of all lots."""
    for position in range(pinned):
        lot = booked.lots[position]
        seconds = bunching_seconds(problem, problem.orders[lot.order], lot.machine)
        buncher, combination = booked.bunchers[lot.machine], problem.combinations[booked.choice[lot.order]]
        drawn = booked.drawn[lot.order]
        buncher.free, _ = bunch_after(problem, combination, drawn, lot.lot, lot.machine, seconds, buncher)
        buncher.last = lot.order
    for turn in range(len(queue)):
        index = queue[turn]
        booked.choice[index] = choice = _split(problem, booked, booked.choice[index], count)
        _book(problem, booked, choice, count)
        count += problem.combinations[choice].lots - booked.locked_lots[index]
        _copy(booked.trial, booked.bunchers)
    return count


@kernel_part
def _split(problem: Problem, booked: Dispatch, first_row: int, count: int) -> int:
    """Fig. 5.21 and 5.22: the combination to bunch in, among those of the drawing machine."""
    first = problem.combinations[first_row]
    order, end_row, chosen = problem.orders[first.order], first_row, first_row
    while end_row < order.end_combination and problem.combinations[end_row].machine == first.machine:
        end_row += 1
    for lots in (first.lots, problem.combinations[end_row - 1].lots):
        least, chosen_end = np.inf, 0
        for row in range(first_row, end_row):
            if problem.combinations[row].lots == lots:
                cost, end = _book(problem, booked, row, count)
                if cost < least:
                    least, chosen_end, chosen = cost, end, row
        if chosen_end <= order.due:
            break
    return chosen


@kernel_part
def _book(problem: Problem, booked: Dispatch, choice: int, count: int) -> tuple[float, int]:
    """Fig. 5.20 and 5.23: put each lot last on the buncher with the least penalty. Gives the penalty and the end."""
    combination, total, last_end = problem.combinations[choice], 0.0, 0
    order, locked = problem.orders[combination.order], booked.locked_lots[combination.order]
    drawn = booked.drawn[combination.order]
    _copy(booked.bunchers, booked.trial)
    for number in range(locked + 1, combination.lots + 1):
        lot, least = booked.lots[count + number - locked - 1], np.inf
        lot.order, lot.lot, lot.end = combination.order, number, 0
        for row in range(order.first_routing, order.end_routing):
            machine, seconds = problem.routings[row].machine, problem.routings[row].seconds
            cost = lot_cost(problem, combination, machine)
            if cost == np.inf or cost > least:
                continue
            end, step = bunch_after(problem, combination, drawn, number, machine, seconds, booked.trial[machine])
            cost += (
                penalty(problem, end, step)
                + problem.weights.late_hours * order.priority * max(0, end - order.due) / 3600
            )
            if cost < least or (cost == least and end < lot.end):
                least, lot.machine, lot.end = cost, machine, end
        booked.trial[lot.machine].free, booked.trial[lot.machine].last = lot.end, lot.order
        total, last_end = total + least, max(last_end, lot.end)
    return total, last_end


@kernel_part
def _copy(source: Records, target: Records) -> None:
    for index in range(len(source)):
        target[index] = source[index]
