"""An allocation of operations to machines and periods, with what it leaves free and what it costs."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from ...bound.priced_plant import clock, free_of_charge
from ...core.problem import OUT_OF_SERVICE, Problem, Record
from ...core.rules import bunching_seconds, lot_seconds
from .. import fitting_bunchers

STEPS_PER_MM = 10_000
"""CP-SAT needs whole numbers."""


class Placement(NamedTuple):
    machine: int
    loads: tuple[tuple[int, int], ...]
    """Each period in which the operation runs, and the seconds that it takes there."""

    @property
    def first(self) -> int:
        return self.loads[0][0]

    @property
    def last(self) -> int:
        return self.loads[-1][0]


class Allocation(NamedTuple):
    """One order's part."""

    choice: int
    drawing: Placement | None
    lots: list[Placement]

    @property
    def placements(self) -> list[Placement]:
        return [self.drawing, *self.lots] if self.drawing else self.lots


class Board:
    """The problem's weights stand for the thesis's: late_hours for MW1 over the period's hours, setup_mm for MW2 and
    moves for MW3. It must have no pins."""

    def __init__(self, problem: Problem, period_seconds: int) -> None:
        self.problem, self.period_seconds, self.plant = problem, period_seconds, free_of_charge(problem)
        self.allocations: dict[int, Allocation] = {}
        self.used: dict[tuple[int, int], int] = defaultdict(int)
        """Seconds, by machine and period."""
        self.diameters: dict[tuple[int, int], list[int]] = defaultdict(list)
        """In steps, by drawing machine and period."""
        self.cost = 0.0
        self.capacity, self.seconds, self.lot_costs = (
            cache(self._capacity),
            cache(self._seconds),
            cache(self._lot_costs),
        )
        self.is_usable = [self._stays_in_service(machine) for machine in problem.machines]
        """By machine. Sequencing may delay any operation, so one that goes out of service gets none."""

    def _stays_in_service(self, machine: Record) -> bool:
        ends = self.problem.stops["end"][machine["first_stop"] : machine["end_stop"]]
        return ends.max(initial=machine["available"]) < OUT_OF_SERVICE

    def _lot_costs(self, choice: int) -> dict[int, float]:
        """By buncher that fits the combination, from the cheapest up."""
        fitting, ranked = (
            set(fitting_bunchers(self.problem, choice)),
            self.plant.bunchers[self.plant.ways["ranking"][choice]],
        )
        return {machine: cost for cost, _, machine in ranked.tolist() if machine in fitting}

    def _capacity(self, machine: int, period: int) -> int:
        start, end = (max(0, clock(self.plant, machine, at * self.period_seconds)) for at in (period, period + 1))
        return end - start

    def _seconds(self, choice: int, machine: int) -> int:
        """What a drawing or a lot takes. Each drawing is given time for a changeover, since sequences are unknown."""
        combination, row = self.problem.combinations[choice], self.problem.machines[machine]
        if machine == combination["machine"]:
            return int(combination["draw_seconds"] + round(row["changeover_seconds"]))
        order = self.problem.orders[combination["order"]]
        return lot_seconds(bunching_seconds(self.problem, order, machine), combination["lots"], row)

    def place(self, machine: int, first: int, seconds: int) -> Placement | None:
        """An operation that begins in a period, if there is room. A longer one takes whole periods, then the rest."""
        loads, period = [], first
        while seconds:
            load = min(seconds, self.capacity(machine, period))
            if load > self.free(machine, period) or not (load or loads) or not self.is_usable[machine]:
                return None
            if load:
                loads.append((period, load))
            seconds, period = seconds - load, period + 1
        return Placement(machine, tuple(loads))

    def free(self, machine: int, period: int) -> int:
        return self.capacity(machine, period) - self.used.get((machine, period), 0)

    def spare(self, machine: int, period: int, load: int, spread: int) -> int:
        """What more load and a spread of diameters would leave, times STEPS_PER_MM. Both may be expressions."""
        per_mm = round(self.problem.machines[machine]["changeover_seconds_per_mm"])
        return STEPS_PER_MM * (self.free(machine, period) - load) - per_mm * spread

    def diameter(self, order: int) -> int:
        return round(self.problem.orders[order]["diameter_mm"] * STEPS_PER_MM)

    def spread(self, machine: int, period: int, *more: int) -> int:
        diameters = [*self.diameters.get((machine, period), ()), *more]
        return max(diameters, default=0) - min(diameters, default=0)

    def release_period(self, order: int) -> int:
        return max(self.problem.orders[["release", "drawn"]][order].item()) // self.period_seconds

    def ready_period(self, drawing: Placement) -> int:
        """The first period in which the order's lots may begin (eq. 4.16)."""
        return drawing.first if self.problem.overlap else drawing.last

    def late_periods(self, order: int, last: int) -> int:
        """Eq. 4.15."""
        return max(0, last - (int(self.problem.orders[order]["due"]) - 1) // self.period_seconds)

    def late_weight(self, order: int) -> float:
        return self.problem.weights.late_hours * self.period_seconds / 3600 * self.problem.orders[order]["priority"]

    def occupy(self, order: int, placement: Placement, sign: int = 1) -> None:
        """Take an operation's time, or give it back with a `sign` of -1."""
        machine = placement.machine
        for period, load in placement.loads:
            self.used[machine, period] += sign * load
            if self.problem.machines[machine]["stage"] == 1:
                before, diameters = self.spread(machine, period), self.diameters[machine, period]
                (diameters.append if sign > 0 else diameters.remove)(self.diameter(order))
                self.cost += self.problem.weights.setup_mm * (self.spread(machine, period) - before) / STEPS_PER_MM

    def add(self, order: int, allocation: Allocation) -> None:
        self.allocations[order] = allocation
        self._count(order, allocation, 1)

    def remove(self, order: int) -> Allocation:
        self._count(order, allocation := self.allocations.pop(order), -1)
        return allocation

    def _count(self, order: int, allocation: Allocation, sign: int) -> None:
        for placement in allocation.placements:
            self.occupy(order, placement, sign)
        late = max((self.late_periods(order, placement.last) for placement in allocation.placements), default=0)
        cost = self.late_weight(order) * late + self.plant.ways["choice_cost"][allocation.choice]
        self.cost += sign * (cost + sum(self.lot_costs(allocation.choice)[lot.machine] for lot in allocation.lots))
