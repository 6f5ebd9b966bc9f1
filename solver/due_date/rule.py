"""Books orders one after another behind the work that is planned already."""

from typing import NamedTuple

import numpy as np

from ..compiling import kernel, kernel_part
from ..core.booking import bookings, bunch_after, draw_after
from ..core.locks import with_fixed_starts
from ..core.plan import OPERATION, Plan, most_lots, number_lots_by_start, timetable, untimed
from ..core.problem import NEVER, NONE, OUT_OF_SERVICE, Problem, Record, Records


class Booked(NamedTuple):
    machines: Records
    """See `bookings`."""
    drawn: Records
    """By order: when its drawing ends, or NONE if that is still to be booked."""
    lots: Records
    """By order."""


def plan_by_due_date(problem: Problem) -> Plan:
    return carry_on(problem, Plan(np.full(len(problem.orders), NONE, np.int32), np.zeros(0, OPERATION)))


def carry_on(problem: Problem, partial: Plan) -> Plan:
    """Keep `partial` in its order, and add the orders whose choice is NONE there, each in its fewest lots.

    Orders that a machine would go out of service under are added anew too, unless the planner has locked them there.
    """
    plan = _completed(problem, partial)
    cut_off = np.unique(plan.operations["order"][plan.operations["end"] > OUT_OF_SERVICE])
    cut_off = np.setdiff1d(cut_off[partial.choice[cut_off] != NONE], [*problem.pins["order"], *problem.fixed["order"]])
    if not len(cut_off):
        return plan
    choice = partial.choice.copy()
    choice[_first_cut_off(plan, cut_off)] = NONE
    return carry_on(problem, Plan(choice, partial.operations[choice[partial.operations["order"]] != NONE]))


def _first_cut_off(plan: Plan, orders: Records) -> Records:
    """Of those orders, the ones to move first: a lot that waits for wire which never comes holds up others in vain."""
    lost = plan.operations[(plan.operations["end"] > OUT_OF_SERVICE) & np.isin(plan.operations["order"], orders)]
    return (drawings if len(drawings := lost[lost["lot"] == 0]) else lost)["order"]


def _completed(problem: Problem, partial: Plan) -> Plan:
    orders, is_missing = problem.orders, partial.choice == NONE
    choice = np.where(is_missing, orders["first_combination"], partial.choice).astype(np.int32)
    kept = timetable(problem, Plan(choice, _with_pins_first(problem, partial, is_missing))).operations
    fixed = problem.fixed[is_missing[problem.fixed["order"]] & (problem.fixed["lot"] > 0)]
    fixed_lots = untimed(fixed[["order", "lot", "machine"]].tolist())
    fixed_lots["not_before"] = fixed["start"]
    by_due = np.lexsort((orders["release"], orders["due"]))
    added = Plan(choice, np.zeros(is_missing.sum() + most_lots(problem)[is_missing].sum(), OPERATION))
    count = _book(problem, _booked_after(problem, kept, fixed_lots), by_due[is_missing[by_due]], added)
    return with_fixed_starts(problem, Plan(choice, np.concatenate([kept, added.operations[:count], fixed_lots])))


def _with_pins_first(problem: Problem, partial: Plan, is_missing: Records) -> Records:
    positions = {(order, lot): position for position, (order, lot, _) in enumerate(problem.pins.tolist())}
    pins = untimed(problem.pins[is_missing[problem.pins["order"]]].tolist())
    keys = np.concatenate([partial.operations, pins])[["order", "lot"]].tolist()
    operations = np.concatenate([number_lots_by_start(partial).operations, pins])
    return operations[np.lexsort((operations["start"], np.array([positions.get(key, len(positions)) for key in keys])))]


def _booked_after(problem: Problem, operations: Records, fixed_lots: Records) -> Booked:
    orders = problem.orders
    is_drawn = problem.combinations["machine"][orders["first_combination"]] != NONE
    drawings, lots = operations[operations["lot"] == 0], np.concatenate([operations[operations["lot"] > 0], fixed_lots])
    booked = Booked(
        bookings(problem), np.where(is_drawn, NONE, orders["drawn"]), np.bincount(lots["order"], minlength=len(orders))
    )
    booked.machines["free"][operations["machine"]] = operations["end"]
    booked.machines["last"][operations["machine"]] = operations["order"]
    booked.drawn[drawings["order"]] = drawings["end"]
    return booked


@kernel
def _book(problem: Problem, booked: Booked, queue: Records, plan: Plan) -> int:
    count = 0
    for index in queue:
        if booked.drawn[index] == NONE:
            plan.choice[index] = _book_drawing(problem, booked, index, plan.operations[count])
            count += 1
        combination = problem.combinations[plan.choice[index]]
        for lot in range(booked.lots[index] + 1, combination.lots + 1):
            _book_lot(problem, booked, combination, lot, plan.operations[count])
            count += 1
    return count


@kernel_part
def _book_drawing(problem: Problem, booked: Booked, index: int, operation: Record) -> int:
    """Gives the combination. A machine's first has its fewest lots."""
    order, chosen = problem.orders[index], NONE
    operation.order, operation.end = index, NEVER
    for row in range(order.first_combination, order.end_combination):
        combination = problem.combinations[row]
        line = booked.machines[combination.machine]
        end, _ = draw_after(problem, combination, line.last, line.free)
        if end < operation.end:
            chosen, operation.machine, operation.end = row, combination.machine, end
    booked.machines[operation.machine].free, booked.machines[operation.machine].last = operation.end, index
    booked.drawn[index] = operation.end
    return chosen


@kernel_part
def _book_lot(problem: Problem, booked: Booked, combination: Record, lot: int, operation: Record) -> None:
    order, drawn = problem.orders[combination.order], booked.drawn[combination.order]
    operation.order, operation.lot, operation.end = combination.order, lot, NEVER
    for row in range(order.first_routing, order.end_routing):
        machine, seconds = problem.routings[row].machine, problem.routings[row].seconds
        if problem.roller_mismatch[combination.fit, machine] != NONE:
            end, _ = bunch_after(problem, combination, drawn, lot, machine, seconds, booked.machines[machine])
            if end < operation.end:
                operation.machine, operation.end = machine, end
    booked.machines[operation.machine].free, booked.machines[operation.machine].last = operation.end, combination.order
