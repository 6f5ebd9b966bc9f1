"""Fits work into a plan whose setters are booked. Handing them out anew would move every order, some to be later."""

import numpy as np

from ....solver.core.locks import fixed_rows
from ....solver.core.measures import ends_of
from ....solver.core.plan import Plan, timetable
from ....solver.core.problem import NEVER, Problem, Records


class BookedCrews:
    """A search sees the plan `unstaffed`, in which each order ends sooner by its `waits`."""

    def __init__(self, problem: Problem, staffed: Plan) -> None:
        operations = staffed.operations.copy()
        is_free_lot = operations["lot"] > 0
        is_free_lot[fixed_rows(problem, operations)] = False
        operations["not_before"][is_free_lot] = 0
        self._problem, self._ends = problem, ends_of(problem, staffed)
        self.unstaffed = timetable(problem.without_crews(), Plan(staffed.choice, operations))
        self.waits = self._ends - ends_of(problem, self.unstaffed)
        starts = zip(self.unstaffed.operations["start"], staffed.operations["start"], strict=True)
        self._old_starts = dict(zip(_places(operations), starts, strict=True))

    def staffed(self, plan: Plan, is_new: Records) -> Plan:
        """Work that has not moved up keeps its old slot, and the new orders take what is left of the setters."""
        operations, orders = plan.operations.copy(), self._problem.orders.copy()
        unstaffed, staffed = np.array([self._old_starts.get(place, (0, 0)) for place in _places(operations)]).T
        keeps_its_slot = (operations["start"] >= unstaffed) & ~is_new[operations["order"]]
        operations["not_before"] = np.maximum(operations["not_before"], staffed * keeps_its_slot)
        orders["due"] = np.where(is_new, NEVER, self._ends)
        timed = timetable(self._problem._replace(orders=orders), Plan(plan.choice, operations))
        timed.operations["not_before"] = timed.operations["start"]
        return timed


def _places(operations: Records) -> list[tuple[int, int, int]]:
    """Each operation's order and machine, and its turn among that order's there."""
    turns: dict[tuple[int, int], int] = {}
    places = []
    for place in operations[["order", "machine"]].tolist():
        turns[place] = turns.get(place, 0) + 1
        places.append((*place, turns[place]))
    return places
