"""Charges the plant's own changeovers to the orders.

A machine that runs any order of another family, say, than it is set up for must change to that family once. The least
that this can cost is shared out among all such orders that it could run. Whatever the shares are, those that it does
run pay no more than the change costs.
"""

import numpy as np

from ..core.measures import HOUR
from ..core.problem import Problem, Record, Records


class Surcharges:
    """A *use* is an order on a machine. Its surcharge is the sum of its shares in the changes that it calls for."""

    def __init__(self, problem: Problem, options: Records) -> None:
        """The uses are the `options`, which have an order and a drawing machine, and then the routings."""
        routed = np.repeat(
            np.arange(len(problem.orders)), problem.orders["end_routing"] - problem.orders["first_routing"]
        )
        orders, machines = (
            np.append(options["order"], routed),
            np.append(options["machine"], problem.routings["machine"]),
        )
        self._use_count, by_machine = len(orders), np.argsort(machines, kind="stable")
        firsts = np.searchsorted(machines[by_machine], np.arange(len(problem.machines) + 1))
        uses, changes, costs, count = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)], [np.zeros(0)], 0
        for index, machine in enumerate(problem.machines):
            here = by_machine[firsts[index] : firsts[index + 1]]
            for table in problem.changeovers.tables[machine["first_table"] : machine["end_table"]]:
                values, least_costs = _least_changes(problem, table, len(problem.orders) + index, orders[here])
                has_cost = least_costs[values] > 0
                uses.append(here[has_cost])
                changes.append(count + values[has_cost])
                costs.append(least_costs[values[has_cost]])
                count += len(least_costs)
        self._uses, self._changes, self._costs = np.concatenate(uses), np.concatenate(changes), np.concatenate(costs)
        self._shares = 1 / np.bincount(self._changes)[self._changes]

    def __len__(self) -> int:
        return len(self._shares)

    def by_use(self) -> Records:
        return np.bincount(self._uses, self._shares * self._costs, self._use_count)

    def shift_towards(self, growth: Records) -> None:
        """Let each use's shares grow by its figure, at the expense of the others'."""
        self._shares *= 1 + growth[self._uses]
        self._shares /= np.bincount(self._changes, self._shares)[self._changes]


def _least_changes(problem: Problem, table: Record, subject: int, orders: Records) -> tuple[Records, Records]:
    """Numbers the orders' values of one attribute, and gives the least cost of a change to each from any other."""
    values, size, weights = problem.changeovers.values[table["attribute"]], table["size"], problem.weights
    rules = problem.changeovers.rules[table["first_rule"] :][: size * size].reshape(size, size)
    met = values[np.append(orders, subject)]
    _, examples, numbers = np.unique(met["identity"], return_index=True, return_inverse=True)
    rows, row_of, counts = np.unique(met["row"][examples], return_inverse=True, return_counts=True)
    rules = rules[np.ix_(rows, rows)]
    costs = weights.changeover_cost * rules["cost"] + weights.changeover_hours * rules["seconds"] / HOUR
    costs[np.diag(counts == 1)] = np.inf
    least_costs = costs.min(axis=0)[row_of]
    least_costs[numbers[-1]] = 0
    return numbers[:-1], least_costs
