"""The smallest problem there is. Running a solver on it compiles the solver's kernels, or loads them."""

import numpy as np

from .plan import OPERATION, Plan, timetable
from .problem import (
    BOOKED,
    COMBINATION,
    COVER,
    FIXED,
    MACHINE,
    NO_CHANGEOVERS,
    NO_LIMITS,
    NO_WEIGHTS,
    NONE,
    ORDER,
    PIN,
    ROUTING,
    SHIFT,
    STOP,
    Crews,
    Problem,
)
from .roster import WEEK


def example() -> tuple[Problem, Plan]:
    """One late order, drawn on machine 0 and bunched on machine 1."""
    orders, machines = np.zeros(1, ORDER), np.zeros(2, MACHINE)
    orders[["diameter_mm", "priority", "end_combination", "end_routing"]] = 1
    orders[["machine_in_force", "combination_in_force", "running_on"]] = NONE
    machines["stage"] = 1, 2
    combinations, operations = np.zeros(1, COMBINATION), np.zeros(2, OPERATION)
    combinations[["draw_seconds", "lots"]] = 1
    operations["lot"] = operations["machine"] = 0, 1
    problem = Problem(
        orders=orders,
        machines=machines,
        combinations=combinations,
        routings=np.ones(1, ROUTING),
        roller_mismatch=np.array([[NONE, 0]], np.int32),
        stops=np.zeros(0, STOP),
        pins=np.zeros(0, PIN),
        fixed=np.zeros(0, FIXED),
        changeovers=NO_CHANGEOVERS,
        location_bunchers=np.ones(1, np.int64),
        weights=NO_WEIGHTS._replace(late_hours=1.0),
        limits=NO_LIMITS,
        overlap=False,
        transport_seconds=0,
    )
    return problem, timetable(problem, Plan(np.zeros(1, np.int32), operations))


def example_with_a_crew() -> tuple[Problem, Plan]:
    problem, plan = example()
    problem = problem._replace(crews=Crews(np.zeros(2, COVER), np.array([(WEEK, 1)], SHIFT), np.zeros(0, BOOKED)))
    return problem, timetable(problem, plan)
