"""A plan, its earliest timetable and its cost."""

from typing import NamedTuple

import numpy as np

from .compiled import kernel
from .problem import NONE, Problem, Records, Terms, record
from .rules import (
    bunching_seconds,
    changeover_seconds,
    finish,
    first_up,
    is_moved,
    is_reassigned,
    lot_ready,
    lot_seconds,
    setup_mm,
)

OPERATION = record(start=np.int64, end=np.int64, order=np.int32, lot=np.int32, machine=np.int32)  # lot 0 is the drawing


class Plan(NamedTuple):
    choice: Records
    """For each order, its row of `Problem.combinations`, as int32."""
    operations: Records
    """Each machine's operations are listed in the order in which it runs them."""


def most_lots(problem: Problem) -> Records:
    """For each order, the most lots that any plan gives it."""
    lots = np.zeros(len(problem.orders), np.int64)
    np.maximum.at(lots, problem.combinations["order"], problem.combinations["lots"])
    return lots


def timetable(problem: Problem, plan: Plan) -> Plan:
    """The same choices and sequences, with every operation as early as the rules allow."""
    timed = Plan(plan.choice, plan.operations.copy())
    _set_times(problem, timed)
    return timed


def number_lots_by_start(plan: Plan) -> Plan:
    operations = plan.operations.copy()
    lots = np.flatnonzero(operations["lot"] > 0)
    lots = lots[np.lexsort((operations["start"][lots], operations["order"][lots]))]
    orders = operations["order"][lots]
    operations["lot"][lots] = np.arange(len(lots)) - np.searchsorted(orders, orders) + 1
    return Plan(plan.choice, operations)


def cost_of(problem: Problem, plan: Plan) -> float:
    return float(np.dot(problem.weights, amounts_of(problem, plan)))


@kernel
def _set_times(problem: Problem, plan: Plan) -> None:
    free = problem.machines["available"].copy()
    diameter_mm = problem.machines["diameter_mm"].copy()
    drawn: Records = np.zeros(len(problem.orders), np.int64)
    for drawing in (True, False):
        for operation in plan.operations:
            if (operation.lot == 0) != drawing:
                continue
            order, machine = problem.orders[operation.order], problem.machines[operation.machine]
            combination = problem.combinations[plan.choice[operation.order]]
            ready = order.release
            if drawing:
                step_mm = setup_mm(diameter_mm[operation.machine], order.diameter_mm)
                diameter_mm[operation.machine] = order.diameter_mm
                seconds = combination.draw_seconds + changeover_seconds(machine, step_mm)
            else:
                seconds = lot_seconds(bunching_seconds(problem, order, operation.machine), combination.lots, machine)
                if combination.machine != NONE:
                    ready = lot_ready(problem, combination, drawn[operation.order], operation.lot)
            operation.start = first_up(problem.stops, machine, max(ready, free[operation.machine]))
            operation.end = free[operation.machine] = finish(problem.stops, machine, operation.start, seconds)
            if drawing:
                drawn[operation.order] = operation.end


@kernel
def amounts_of(problem: Problem, plan: Plan) -> Terms:
    """How much of each cost term a timed plan has, worked out from scratch."""
    setup, moves, mismatch, late_hours, reassigned = 0.0, 0.0, 0.0, 0.0, 0.0
    diameter_mm = problem.machines["diameter_mm"].copy()
    done = np.zeros(len(problem.orders), np.int64)
    for operation in plan.operations:
        order = problem.orders[operation.order]
        combination = problem.combinations[plan.choice[operation.order]]
        done[operation.order] = max(done[operation.order], operation.end)
        if operation.lot == 0:
            setup += setup_mm(diameter_mm[operation.machine], order.diameter_mm)
            diameter_mm[operation.machine] = order.diameter_mm
            reassigned += is_reassigned(order, combination)
        else:
            moves += is_moved(combination, problem.machines[operation.machine])
            mismatch += problem.roller_mismatch[combination.fit, operation.machine]
    for index, order in enumerate(problem.orders):
        late_hours += order.priority * max(0, done[index] - order.due) / 3600
    return Terms(setup, moves, mismatch, late_hours, reassigned)
