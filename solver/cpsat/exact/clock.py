"""A machine's own clock, which stands still over its stops. On it, every operation has a fixed length."""

from ortools.sat.python.cp_model import CpModel, LinearExpr

from ...core.problem import OUT_OF_SERVICE, Problem


class Clock:
    """It agrees with the wall clock until the machine's first stop after it has become available."""

    def __init__(self, model: CpModel, problem: Problem, machine: int, horizon: int) -> None:
        self.model = model
        row = problem.machines[machine]
        self.available = int(row["available"])
        self.stops: list[tuple[int, int]] = []
        """What this clock shows at each stop, and the stop's length."""
        self.last_reading = horizon
        """Less than the horizon if the machine goes out of service."""
        lost = 0
        for start, end in problem.stops[row["first_stop"] : row["end_stop"]].tolist():
            start = max(start, self.available)
            if end >= OUT_OF_SERVICE:
                self.last_reading = min(horizon, start - lost)
            elif start < min(end, horizon):
                self.stops.append((start - lost, end - start))
                lost += end - start

    def reaches(self, reading: LinearExpr) -> LinearExpr:
        """The first moment at which the clock shows `reading`: when work that ends there is done."""
        return reading + self._lost_before(reading)

    def leaves(self, reading: LinearExpr) -> LinearExpr:
        """The last moment at which the clock shows `reading`: when work that starts there begins."""
        return reading + self._lost_before(reading + 1)

    def _lost_before(self, reading: LinearExpr) -> LinearExpr:
        passed = [self.model.new_bool_var("") for _ in self.stops]
        for is_passed, (shown, _) in zip(passed, self.stops, strict=True):
            self.model.add(reading > shown).only_enforce_if(is_passed)
            self.model.add(reading <= shown).only_enforce_if(~is_passed)
        return LinearExpr.weighted_sum(passed, [length for _, length in self.stops])
