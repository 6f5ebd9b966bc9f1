"""Lets moves that know no crews plan for them. Between rounds it learns what the setters did to the workers' plans.

The moves then see each changeover longer by most of the usual wait for its crew, and pay for the harm of waiting.
"""

from collections.abc import Sequence

import numpy as np

from ..core.measures import DAY, HOUR
from ..core.plan import timetable
from ..core.problem import Problem, Records
from ..core.setters import calls_of
from .judge import Judge, Judged
from .preferences import Preferences

LEARNING = 0.25
"""The share of what it knows that one round's plans replace."""
WAIT_SHOWN = 0.7
"""The moves see every order wait alike, though the most urgent ones wait the least."""
PATIENCE = DAY
"""An order with this much to spare lets others go first, so its waits count 1/e as much."""
LIMIT_STEP = 0.5
"""The share of an overrun by which the moves then aim further below the limit."""


class CrewLoad:
    def __init__(self, problem: Problem, preferences: Preferences) -> None:
        self._problem, self._judge = problem, Judge(problem.without_crews(), preferences)
        kinds = 2 * problem.crews.covers["crew"] + problem.machines["stage"]
        self._kinds = np.unique(kinds, return_inverse=True)[1]
        """By machine. Those of one crew and stage wait alike."""
        self._wait_seconds = np.zeros(len(kinds))
        self.hour_price = 0.0
        """Of changing over, on top of its weight."""
        self._leads = dict.fromkeys(("finish_days", "worst_late_hours"), 0.0)

    def follow(self, plans: Sequence[Judged], stride: float) -> None:
        """`stride` is as for the steering. An infinite one forgets all that came before."""
        share = 1 - (1 - LEARNING) ** (stride**2)
        waits, prices = zip(*map(self._observe, plans), strict=True)
        self._wait_seconds += share * (np.mean(waits, axis=0) - self._wait_seconds)
        self.hour_price += share * (float(np.mean(prices)) - self.hour_price)
        for name, lead in self._leads.items():
            overrun = np.mean([getattr(each.amounts, name) for each in plans]) - getattr(self._problem.limits, name)
            self._leads[name] = max(0.0, lead + LIMIT_STEP * share * float(overrun))

    def as_the_moves_see(self, problem: Problem) -> Problem:
        machines, limits = problem.machines.copy(), problem.limits
        machines["changeover_seconds"] += WAIT_SHOWN * self._wait_seconds
        limits = limits._replace(**{name: max(0.0, getattr(limits, name) - lead) for name, lead in self._leads.items()})
        return problem.without_crews()._replace(machines=machines, limits=limits)

    def _observe(self, staffed: Judged) -> tuple[Records, float]:
        """The usual wait on each machine, and what the plan loses by waiting for each hour of the setters' work."""
        problem, operations = self._problem, staffed.plan.operations
        calls, kinds = calls_of(problem, staffed.plan), self._kinds[operations["machine"]]
        counts = np.exp(-np.maximum(0, problem.orders["due"] - staffed.ends) / PATIENCE)[operations["order"]]
        waited, count = (np.bincount(kinds, each, len(self._kinds)) for each in (counts * calls["wait"], counts))
        loss = staffed.rank.cost - self._judge(timetable(problem.without_crews(), staffed.plan)).rank.cost
        return (waited / np.maximum(1, count))[self._kinds], max(0, loss) / max(1, calls["seconds"].sum() / HOUR)
