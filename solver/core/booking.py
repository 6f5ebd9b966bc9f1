"""What an operation takes behind the work before it on a machine, and when it ends there."""

from typing import NamedTuple

import numpy as np

from ..compiling import kernel_part
from .problem import Problem, Record, Records, record
from .rules import changeover_seconds, finish, lot_arrival, lot_seconds, ruled_changeover, setup_mm, whole_seconds

BOOKING = record(
    free=np.int64, last=np.int64
)  # when a machine's work so far ends, and the subject that it is set up for


class Step(NamedTuple):
    seconds: int
    """Of the whole operation, changeover included."""
    setup_mm: float
    changeover_seconds: float
    changeover_cost: float


@kernel_part
def drawing_step(problem: Problem, combination: Record, last: int) -> Step:
    """Behind the subject `last`."""
    machine = problem.machines[combination.machine]
    last_mm = problem.orders[last].diameter_mm if last < len(problem.orders) else machine.diameter_mm
    step_mm = setup_mm(last_mm, problem.orders[combination.order].diameter_mm)
    ruled, cost = ruled_changeover(problem, machine, last, combination.order)
    own = machine.changeover_seconds + machine.changeover_seconds_per_mm * step_mm if step_mm else 0.0
    seconds = combination.draw_seconds + changeover_seconds(machine, step_mm) + whole_seconds(ruled)
    return Step(seconds, step_mm, ruled + own, cost)


@kernel_part
def lot_step(problem: Problem, combination: Record, machine: int, order_seconds: float, last: int) -> Step:
    """Behind the subject `last`, on a buncher that takes `order_seconds` for all the lots."""
    buncher = problem.machines[machine]
    ruled, cost = ruled_changeover(problem, buncher, last, combination.order)
    seconds = lot_seconds(order_seconds, combination.lots, buncher) + whole_seconds(ruled)
    return Step(seconds, 0.0, ruled + buncher.changeover_seconds, cost)


@kernel_part
def draw_after(problem: Problem, combination: Record, last: int, free: int) -> tuple[int, Step]:
    """A drawing's end and step, on a machine that is free then."""
    step, start = drawing_step(problem, combination, last), max(free, problem.orders[combination.order].release)
    return finish(problem.stops, problem.machines[combination.machine], start, step.seconds), step


@kernel_part
def bunch_after(
    problem: Problem, combination: Record, drawn: int, lot: int, machine: int, order_seconds: float, before: Record
) -> tuple[int, Step]:
    """A lot's end and step, behind the work so far, which is a row of `bookings`."""
    step = lot_step(problem, combination, machine, order_seconds, before.last)
    start = max(before.free, lot_arrival(problem, combination, drawn, lot, machine))
    return finish(problem.stops, problem.machines[machine], start, step.seconds), step


def bookings(problem: Problem) -> Records:
    """By machine, before any work is booked."""
    booked = np.zeros(len(problem.machines), BOOKING)
    booked["free"], booked["last"] = problem.machines["available"], len(problem.orders) + np.arange(len(booked))
    return booked
