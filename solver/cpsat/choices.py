"""An order's choice among its combinations, which is what makes both models linear."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from ortools.sat.python.cp_model import CpModel, CpSolver, CpSolverSolutionCallback, IntVar

from ..core.measures import HOUR, is_reassigned
from ..core.problem import NONE, Problem
from .amounts import Amounts


def fitting_bunchers(problem: Problem, choice: int) -> list[int]:
    """The machines that can bunch a combination's lots."""
    combination = problem.combinations[choice]
    if combination["lots"] == 0:
        return []
    order = problem.orders[combination["order"]]
    routed = problem.routings["machine"][order["first_routing"] : order["end_routing"]]
    return routed[problem.roller_mismatch[combination["fit"], routed] != NONE].tolist()


def is_carried(problem: Problem, choice: int, buncher: int) -> bool:
    return problem.combinations["location"][choice] not in (NONE, problem.machines["location"][buncher])


class Choices:
    """Exactly one combination, and how many of its lots go to each buncher. A model ties its operations to these."""

    def __init__(self, model: CpModel, problem: Problem, bunchers: Mapping[int, Iterable[int]]) -> None:
        """`bunchers` holds the combinations to choose from, each with the bunchers that it may use."""
        self.chosen = {choice: model.new_bool_var("") for choice in bunchers}
        model.add_exactly_one(self.chosen.values())
        self.drawn_on: dict[tuple[int, int], list[IntVar]] = defaultdict(list)
        """By drawing machine and the seconds that it takes: variables that sum to 1 if it is used."""
        self.lots_on: dict[tuple[int, int], list[IntVar]] = defaultdict(list)
        """By lot count and buncher: variables that sum to the number of lots there."""
        self.split_in: dict[int, list[IntVar]] = defaultdict(list)
        """By lot count: variables that sum to 1 if it is chosen."""
        self.amounts = Amounts()
        """Those that follow from the choice and the bunchers alone."""
        for choice, chosen in self.chosen.items():
            combination = problem.combinations[choice]
            if combination["machine"] != NONE:
                self.drawn_on[int(combination["machine"]), int(combination["draw_seconds"])].append(chosen)
            if is_reassigned(problem.orders[combination["order"]], combination):
                self.amounts.add(reassignment=chosen)
            if lots := int(combination["lots"]):
                self.split_in[lots].append(chosen)
                counts = {buncher: model.new_int_var(0, lots, "") for buncher in bunchers[choice]}
                model.add(sum(counts.values()) == lots * chosen)
                for buncher, count in counts.items():
                    self.lots_on[lots, buncher].append(count)
                    self.amounts.add(
                        moves=int(is_carried(problem, choice, buncher)) * count,
                        roller_mismatch=int(problem.roller_mismatch[combination["fit"], buncher]) * count,
                        changeover_hours=float(problem.machines["changeover_seconds"][buncher]) / HOUR * count,
                    )

    def hint(self, model: CpModel, taken: int) -> None:
        for choice, chosen in self.chosen.items():
            model.add_hint(chosen, choice == taken)

    def solved(self, solver: CpSolver | CpSolverSolutionCallback) -> int:
        return next(choice for choice, chosen in self.chosen.items() if solver.boolean_value(chosen))
