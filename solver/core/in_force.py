"""Turns what is left of the plan in force into a whole plan, for the search to start from."""

import numpy as np

from .plan import Plan, timetable
from .problem import NONE, Problem


def complete(problem: Problem, partial: Plan, donor: Plan) -> Plan:
    """Keep `partial`, and take the orders whose choice is NONE there from `donor`, merged in by start time."""
    is_missing = partial.choice == NONE
    operations = np.concatenate([partial.operations, donor.operations[is_missing[donor.operations["order"]]]])
    pin_positions = {(order, lot): position for position, (order, lot, _) in enumerate(problem.pins.tolist())}
    pins_first = [pin_positions.get(key, len(pin_positions)) for key in operations[["order", "lot"]].tolist()]
    merged = operations[np.lexsort((operations["start"], np.array(pins_first)))]
    return timetable(problem, Plan(np.where(is_missing, donor.choice, partial.choice), merged))
