"""Section 5.4: bunch the orders as they come from drawing, in their fewest lots or, if that is late, their most."""

import numpy as np

from ..core.compiled import allocation_free_kernel, kernel
from ..core.held import with_fixed_starts
from ..core.plan import OPERATION, Plan, most_lots
from ..core.problem import PIN, Problem, Record, Records
from ..core.rules import bunching_seconds, finish, lot_arrival, lot_cost, lot_seconds


def dispatch(problem: Problem, drawing: Plan) -> Plan:
    """Complete a timed plan of stage 1."""
    drawn = problem.orders["drawn"].copy()
    drawn[drawing.operations["order"]] = drawing.operations["end"]
    ready = np.maximum(drawn, problem.orders["release"])
    slack = problem.orders["due"] - ready - problem.orders["mean_bunching_seconds"]
    plan = Plan(drawing.choice.copy(), np.zeros(most_lots(problem).sum(), OPERATION))
    fixed = problem.fixed[["order", "lot", "machine"]].astype(PIN)
    held = problem._replace(pins=np.concatenate([problem.pins, fixed]))
    count = _dispatch(held, drawn, np.lexsort((slack, ready)), plan)
    return with_fixed_starts(problem, Plan(plan.choice, np.concatenate([drawing.operations, plan.operations[:count]])))


@kernel
def _dispatch(problem: Problem, drawn: Records, queue: Records, plan: Plan) -> int:
    free = problem.machines["available"].copy()
    pinned_lots: Records = np.zeros(len(drawn), np.int64)
    count = 0
    for pin in problem.pins:
        if pin.lot > 0:
            combination, lot = problem.combinations[plan.choice[pin.order]], plan.operations[count]
            seconds = bunching_seconds(problem, problem.orders[pin.order], pin.machine)
            lot.order, lot.lot, lot.machine = pin.order, pin.lot, pin.machine
            free[pin.machine] = _lot_end(problem, combination, drawn[pin.order], pin.lot, pin.machine, seconds, free)
            pinned_lots[pin.order] += 1
            count += 1
    for index in queue:
        lots = plan.operations[count:]
        plan.choice[index] = _split(problem, plan.choice[index], drawn[index], pinned_lots[index], free, lots)
        combination = problem.combinations[plan.choice[index]]
        _book(problem, combination, drawn[index], pinned_lots[index], free, lots)
        count += combination.lots - pinned_lots[index]
    return count


@kernel
def _split(problem: Problem, first_row: int, drawn: int, pinned: int, free: Records, lots: Records) -> int:
    """Fig. 5.21 and 5.22: the combination to bunch in, among those of the drawing machine."""
    first = problem.combinations[first_row]
    order = problem.orders[first.order]
    end_row = first_row
    while end_row < order.end_combination and problem.combinations[end_row].machine == first.machine:
        end_row += 1
    chosen = first_row
    for count in (first.lots, problem.combinations[end_row - 1].lots):
        least, chosen_end = np.inf, 0
        for row in range(first_row, end_row):
            if problem.combinations[row].lots == count:
                penalty, end = _book(problem, problem.combinations[row], drawn, pinned, free.copy(), lots)
                if penalty < least:
                    least, chosen_end, chosen = penalty, end, row
        if chosen_end <= order.due:
            break
    return chosen


@allocation_free_kernel
def _book(
    problem: Problem, combination: Record, drawn: int, pinned: int, free: Records, lots: Records
) -> tuple[float, int]:
    """Fig. 5.20 and 5.23: put each lot last on the buncher with the least penalty. Gives the penalty and the end."""
    order = problem.orders[combination.order]
    total, last_end = 0.0, 0
    for number in range(pinned + 1, combination.lots + 1):
        lot, least = lots[number - pinned - 1], np.inf
        lot.order, lot.lot, lot.end = combination.order, number, 0
        for routing in problem.routings[order.first_routing : order.end_routing]:
            penalty = lot_cost(problem, combination, routing.machine)
            if penalty == np.inf or penalty > least:
                continue
            end = _lot_end(problem, combination, drawn, number, routing.machine, routing.seconds, free)
            penalty += problem.weights.late_hours * order.priority * max(0, end - order.due) / 3600
            if penalty < least or (penalty == least and end < lot.end):
                least, lot.machine, lot.end = penalty, routing.machine, end
        free[lot.machine] = lot.end
        total, last_end = total + least, max(last_end, lot.end)
    return total, last_end


@allocation_free_kernel
def _lot_end(
    problem: Problem, combination: Record, drawn: int, number: int, machine: int, seconds: float, free: Records
) -> int:
    buncher = problem.machines[machine]
    ready = lot_arrival(problem, combination, drawn, number, machine)
    return finish(problem.stops, buncher, max(ready, free[machine]), lot_seconds(seconds, combination.lots, buncher))
