"""How hard each drawing machine is pressed by the orders at hand, which stand in for those that are still to come."""

from typing import NamedTuple

import numpy as np

from ..core.measures import DAY
from ..core.problem import NONE, Problem, Records
from .working_time import working_seconds

HORIZON = 10 * DAY
"""Work that is due this much later presses 1/e as hard."""
MOST_PRESSURE = 1.5
ROUNDS = 40
CHOOSINESS = 6
"""A machine on which an order costs twice as much gets 2 to this power times less of it."""


class Pressure(NamedTuple):
    squared: Records
    """By machine. It is 1 where work falls due just as fast as the machine can draw it. Queues grow with the square."""
    pressing_seconds: Records
    """By order: its drawing time, times its machines' `squared`, and fading with the time until it is due."""


def pressure_of(problem: Problem) -> Pressure:
    """Orders spread over their machines until none gains by going elsewhere. No plan has a part in this."""
    orders, machines, seconds = _drawings(problem)
    count, lines = len(problem.orders), np.arange(len(problem.machines))
    urgency, available = np.exp(-problem.orders["due"].clip(0) / HORIZON), problem.machines["available"]
    up_seconds = working_seconds(problem, lines, available, available + 2 * HORIZON)
    loads = seconds * urgency[orders] / np.maximum(up_seconds / 2, DAY)[machines]
    pressure, shares = np.ones(len(lines)), np.zeros(len(orders))
    for number in range(ROUNDS):
        pull = (seconds * pressure[machines] ** 2) ** -CHOOSINESS
        shares = pull / np.bincount(orders, pull)[orders]
        found = 1 - np.exp(-available / HORIZON) + np.bincount(machines, shares * loads, len(lines))
        pressure += (found + 1e-3 - pressure) * 1.4 / (number + 3)  # Ever shorter steps, or the orders would herd.
    squared = np.minimum(pressure, MOST_PRESSURE) ** 2
    return Pressure(squared, urgency * np.bincount(orders, shares * seconds * squared[machines], count))


def _drawings(problem: Problem) -> tuple[Records, Records, Records]:
    """For each order and machine that can draw it: the two, and the seconds."""
    orders, machines, seconds = (problem.combinations[name] for name in ("order", "machine", "draw_seconds"))
    is_first = (np.diff(orders, prepend=NONE) != 0) | (np.diff(machines, prepend=NONE) != 0)
    rows = np.flatnonzero(is_first & (machines != NONE))
    return orders[rows], machines[rows], seconds[rows].astype(float)
