"""Section 5.4: bunch the orders as they come from drawing, in their fewest lots or, if that is late, their most."""

from typing import NamedTuple

import numpy as np

from ..core.compiled import allocation_free_kernel, kernel_argument, kernel_part
from ..core.held import with_fixed_starts
from ..core.plan import OPERATION, Plan, most_lots, untimed
from ..core.problem import Problem, Record, Records, record
from ..core.rules import bunching_seconds, finish, lot_arrival, lot_cost, lot_seconds, ruled_changeover, whole_seconds
from .rules import as_the_method_sees_it, penalty

BUNCHER = record(free=np.int64, last=np.int64)


@kernel_argument
class Floor(NamedTuple):
    bunchers: Records
    """By machine: when its work so far ends, and the subject that it is then set up for."""
    trial: Records
    """Scratch: the same, with the order in hand."""
    drawn: Records
    """By order."""
    held_lots: Records
    """By order: how many are pinned or have a fixed start."""
    choice: Records
    lots: Records
    """The held ones, and room for all the others."""


def dispatch(problem: Problem, drawing: Plan) -> Plan:
    """Complete a timed plan of stage 1."""
    orders, drawn = problem.orders, problem.orders["drawn"].copy()
    drawn[drawing.operations["order"]] = drawing.operations["end"]
    ready = np.maximum(drawn, orders["release"])
    queue = np.lexsort((orders["due"] - ready - orders["mean_bunching_seconds"], ready))
    held = untimed([*problem.pins.tolist(), *problem.fixed[["order", "lot", "machine"]].tolist()])
    held["not_before"][len(problem.pins) :] = problem.fixed["start"]
    held = held[held["lot"] > 0]
    bunchers = np.zeros(len(problem.machines), BUNCHER)
    bunchers["free"], bunchers["last"] = problem.machines["available"], len(orders) + np.arange(len(bunchers))
    lots = np.concatenate([held, np.zeros(most_lots(problem).sum(), OPERATION)])
    held_lots = np.bincount(held["order"], minlength=len(orders))
    floor = Floor(bunchers, bunchers.copy(), drawn, held_lots, drawing.choice.copy(), lots)
    count = _dispatch(as_the_method_sees_it(problem), floor, (problem.pins["lot"] > 0).sum(), len(held), queue)
    return with_fixed_starts(problem, Plan(floor.choice, np.concatenate([drawing.operations, lots[:count]])))


@allocation_free_kernel
def _dispatch(problem: Problem, floor: Floor, pinned: int, count: int, queue: Records) -> int:
    """The first `count` lots are held, the pinned ones first. Gives the number of all lots."""
    for position in range(pinned):
        lot = floor.lots[position]
        seconds = bunching_seconds(problem, problem.orders[lot.order], lot.machine)
        buncher = floor.bunchers[lot.machine]
        buncher.free = _bunch_after(problem, floor, floor.choice[lot.order], lot.lot, lot.machine, seconds, buncher)[0]
        buncher.last = lot.order
    for turn in range(len(queue)):
        index = queue[turn]
        floor.choice[index] = choice = _split(problem, floor, floor.choice[index], count)
        _book(problem, floor, choice, count)
        count += problem.combinations[choice].lots - floor.held_lots[index]
        _copy(floor.trial, floor.bunchers)
    return count


@kernel_part
def _split(problem: Problem, floor: Floor, first_row: int, count: int) -> int:
    """Fig. 5.21 and 5.22: the combination to bunch in, among those of the drawing machine."""
    first = problem.combinations[first_row]
    order, end_row, chosen = problem.orders[first.order], first_row, first_row
    while end_row < order.end_combination and problem.combinations[end_row].machine == first.machine:
        end_row += 1
    for lots in (first.lots, problem.combinations[end_row - 1].lots):
        least, chosen_end = np.inf, 0
        for row in range(first_row, end_row):
            if problem.combinations[row].lots == lots:
                cost, end = _book(problem, floor, row, count)
                if cost < least:
                    least, chosen_end, chosen = cost, end, row
        if chosen_end <= order.due:
            break
    return chosen


@kernel_part
def _book(problem: Problem, floor: Floor, choice: int, count: int) -> tuple[float, int]:
    """Fig. 5.20 and 5.23: put each lot last on the buncher with the least penalty. Gives the penalty and the end."""
    combination, total, last_end = problem.combinations[choice], 0.0, 0
    order, held = problem.orders[combination.order], floor.held_lots[combination.order]
    _copy(floor.bunchers, floor.trial)
    for number in range(held + 1, combination.lots + 1):
        lot, least = floor.lots[count + number - held - 1], np.inf
        lot.order, lot.lot, lot.end = combination.order, number, 0
        for row in range(order.first_routing, order.end_routing):
            machine, seconds = problem.routings[row].machine, problem.routings[row].seconds
            cost = lot_cost(problem, combination, machine)
            if cost == np.inf or cost > least:
                continue
            end, more = _bunch_after(problem, floor, choice, number, machine, seconds, floor.trial[machine])
            cost += more + problem.weights.late_hours * order.priority * max(0, end - order.due) / 3600
            if cost < least or (cost == least and end < lot.end):
                least, lot.machine, lot.end = cost, machine, end
        floor.trial[lot.machine].free, floor.trial[lot.machine].last = lot.end, lot.order
        total, last_end = total + least, max(last_end, lot.end)
    return total, last_end


@kernel_part
def _bunch_after(
    problem: Problem, floor: Floor, choice: int, number: int, index: int, order_seconds: float, before: Record
) -> tuple[int, float]:
    """A lot behind the work so far on a machine: its end, and its `penalty`."""
    combination, machine = problem.combinations[choice], problem.machines[index]
    ready = lot_arrival(problem, combination, floor.drawn[combination.order], number, index)
    ruled_seconds, cost = ruled_changeover(problem, machine, before.last, combination.order)
    seconds = lot_seconds(order_seconds, combination.lots, machine) + whole_seconds(ruled_seconds)
    end = finish(problem.stops, machine, max(ready, before.free), seconds)
    return end, penalty(problem, cost, end)


@kernel_part
def _copy(source: Records, target: Records) -> None:
    for index in range(len(source)):
        target[index] = source[index]
