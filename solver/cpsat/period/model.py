"""Chapter 4's model for some orders, around those that stay on the board.

Choosing a combination fixes the components, the lot count and the spool type at once. That replaces eqs. 4.7 to 4.13,
two of which are not linear.
"""

from collections import defaultdict
from typing import Any

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from .. import Choices
from .board import STEPS_PER_MM, Allocation, Board, Placement
from .options import Options

Counts = dict[tuple[int, Placement], IntVar]
"""By lot count (0 for the drawing) and placement, how many of an order's operations are placed so: the thesis's x."""


class PeriodModel:
    def __init__(self, board: Board, options: dict[int, Options]) -> None:
        self.board, self.model = board, CpModel()
        self.choices = {order: Choices(self.model, board.problem, some.bunchers) for order, some in options.items()}
        self.counts = {order: self._assign(self.choices[order], some) for order, some in options.items()}
        costs = [choices.amounts.cost(board.problem.weights) for choices in self.choices.values()]
        for order, counts in self.counts.items():
            self._draw_first(counts)
            costs.append(board.late_weight(order) * self._late_periods(order, counts))
        self.model.minimize(LinearExpr.sum(costs) + self._share_periods())

    def hint(self, order: int, allocation: Allocation) -> None:
        self.choices[order].hint(self.model, allocation.choice)
        for (lots, placement), count in self.counts[order].items():
            placed = allocation.lots * (lots == len(allocation.lots)) if lots else [allocation.drawing]
            self.model.add_hint(count, placed.count(placement))

    def solved(self, solver: CpSolver, order: int) -> Allocation:
        taken = [key for key, count in self.counts[order].items() for _ in range(solver.value(count))]
        drawing = next((placement for lots, placement in taken if not lots), None)
        return Allocation(self.choices[order].solved(solver), drawing, [placement for lots, placement in taken if lots])

    def _assign(self, choices: Choices, options: Options) -> Counts:
        """Eqs. 4.5 and 4.6: the drawing and each lot begin in one period on one machine."""
        wanted = {(0, machine): chosen for (machine, _), chosen in choices.drawn_on.items()} | choices.lots_on
        counts: Counts = {}
        for (lots, machine), total in wanted.items():
            here = {
                (lots, one): self.model.new_int_var(0, max(1, lots), "") for one in options.placements[lots, machine]
            }
            self.model.add(LinearExpr.sum(list(here.values())) == sum(total))
            counts |= here
        return counts

    def _draw_first(self, counts: Counts) -> None:
        """Eq. 4.16."""
        ready = [self.board.ready_period(placement) * count for (lots, placement), count in counts.items() if not lots]
        for period, any_lot in self._any_lot(counts, "first").items() if ready else ():
            self.model.add(LinearExpr.sum(ready) <= period).only_enforce_if(any_lot)

    def _late_periods(self, order: int, counts: Counts) -> IntVar:
        """Eq. 4.15, by the last operation."""
        late_in = {placement.last: self.board.late_periods(order, placement.last) for _, placement in counts}
        late = self.model.new_int_var(0, max(late_in.values()), "")
        drawings = [late_in[placement.last] * count for (lots, placement), count in counts.items() if not lots]
        self.model.add(late >= LinearExpr.sum(drawings))
        late_counts = {key: count for key, count in counts.items() if late_in[key[1].last]}
        for period, any_lot in self._any_lot(late_counts, "last").items():
            self.model.add(late >= late_in[period] * any_lot)
        return late

    def _any_lot(self, counts: Counts, end: str) -> dict[int, IntVar]:
        """By period, a variable that is true if it is some lot's `first` or `last`."""
        by_period: dict[tuple[int, int], list[IntVar]] = defaultdict(list)
        for (lots, placement), count in counts.items():
            if lots:
                by_period[getattr(placement, end), lots].append(count)
        flags: dict[int, IntVar] = defaultdict(lambda: self.model.new_bool_var(""))
        for (period, lots), placed in by_period.items():
            self.model.add(LinearExpr.sum(placed) <= lots * flags[period])
        return flags

    def _share_periods(self) -> LinearExpr:
        """Eq. 4.14: no machine does more in a period than it has time for. Returns the cost of eq. 4.2."""
        users: dict[tuple[int, int], list[tuple[int, int, IntVar]]] = defaultdict(list)
        for order, counts in self.counts.items():
            for (_, placement), count in counts.items():
                for period, load in placement.loads:
                    users[placement.machine, period].append((order, load, count))
        spreads = []
        for (machine, period), here in users.items():
            load: Any = LinearExpr.weighted_sum([count for *_, count in here], [load for _, load, _ in here])
            spread: Any = 0
            if self.board.problem.machines[machine]["stage"] == 1:
                spreads.append(spread := self._spread(machine, period, here))
            self.model.add(self.board.spare(machine, period, load, spread) >= 0)
        return self.board.problem.weights.setup_mm / STEPS_PER_MM * LinearExpr.sum(spreads)

    def _spread(self, machine: int, period: int, users: list[tuple[int, int, IntVar]]) -> LinearExpr:
        """Eqs. 4.17 and 4.18: the greatest diameter less the least, which is 0 in an idle period."""
        staying = self.board.diameters.get((machine, period), [])
        diameters = [self.board.diameter(order) for order, *_ in users]
        low, high = min(*staying, *diameters, diameters[0]), max(*staying, *diameters, diameters[0])
        least = self.model.new_int_var(low, min(staying, default=high), "")
        greatest = self.model.new_int_var(max(staying, default=low), high, "")
        self.model.add(least <= greatest)
        for diameter, (*_, drawn) in zip(diameters, users, strict=True):
            self.model.add(greatest >= low + (diameter - low) * drawn)
            self.model.add(least <= high - (high - diameter) * drawn)
        return greatest - least
