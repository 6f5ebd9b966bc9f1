"""How much margin each order needs, as a curve that the search can price."""

from typing import NamedTuple

import numpy as np

from ..core.measures import ends_of
from ..core.plan import Plan
from ..core.problem import NEVER, Problem, Records
from .sampling import Noise, last_machines, sample_ends
from .working_time import before, working_seconds

SAMPLES = 300


class Margins(NamedTuple):
    """By order. Planned to end at `until`, it is late with that `chance`, which falls with the cube to 0 at `since`."""

    since: Records
    until: Records
    chance: Records
    delay_seconds: Records
    """What it ends later than planned, on average."""


def margins_of(problem: Problem, plan: Plan, running: Records, noise: Noise) -> Margins:
    """Each curve has the mean and the mean square of the order's sampled delays, in its last machine's working time."""
    machines, due = last_machines(problem, plan, running), problem.orders["due"]
    ends = sample_ends(problem, plan, running, noise, SAMPLES)["time"]
    spans = (np.broadcast_to(each, ends.shape).ravel() for each in (machines, ends_of(problem, plan), ends))
    delays = working_seconds(problem, *spans).reshape(ends.shape).astype(float) * (due < NEVER)
    # A tail of chance × (1 − s / length)³ has the mean chance × length / 4, and the mean square chance × length² / 10.
    mean = delays.mean(axis=0)
    length = 1 + 2.5 * (delays**2).mean(axis=0) / np.maximum(mean, 1)
    since, until = (before(problem, machines, due, seconds) for seconds in (1 + length, np.ones(len(due))))
    return Margins(since, until, 4 * mean / length, mean)
