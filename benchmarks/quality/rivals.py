"""Other ways to plan, on the same cores. Their plans are retimed and costed as ours are."""

import math
from itertools import product

import numpy as np
from pyjobshop import Model
from wireplan.schemas.settings import Settings
from wireplan.solver.core.measures import cost_of
from wireplan.solver.core.plan import OPERATION, Plan, timetable
from wireplan.solver.core.problem import Problem
from wireplan.solver.core.rules import ruled_changeover, subject_of
from wireplan.solver.cpsat import exact
from wireplan.tasks.solve.cpsat import cpsat_limits
from wireplan.tasks.solve.improve import worker_count
from wireplan.tasks.solve.problem import Planning
from wireplan.tasks.solve.sequential import plan_bunching, plan_drawing


def plain_cp_sat(planning: Planning, settings: Settings) -> float | None:
    """The model of `--solver exact` with no start and no bounds."""
    fallback = plan_bunching(planning, plan_drawing(planning, settings))
    with cpsat_limits(settings, None, remedy="") as limits:
        outcome = exact.solve(planning.problem, fallback, limits, warm=False)
    return outcome.cost if outcome.trace else None


def py_job_shop(planning: Planning, settings: Settings) -> float | None:
    """Weighted tardiness or the finish, of orders that have one lot at most. The public instances ask no more."""
    problem, model = planning.problem, Model()
    assert problem.combinations["lots"].max() <= 1, "PyJobShop cannot choose a lot count."
    stages = [_durations(problem, order) for order in range(len(problem.orders))]
    # In the instance's own unit of time, as its authors would have modelled it.
    durations = (seconds for order in stages for stage in order for seconds in stage.values())
    setups, free_from = _setup_seconds(problem, stages), problem.machines["available"].tolist()
    unit = math.gcd(*problem.orders["due"].tolist(), *free_from, *durations, *setups.values())
    machines, tasks, may_wait = [model.add_machine() for _ in problem.machines], [], problem.limits.wip_tonne_days > 0
    for index, order in enumerate(problem.orders):
        job, before = model.add_job(weight=round(order["priority"]), due_date=max(0, int(order["due"]) // unit)), None
        for lot, seconds_on in enumerate(stages[index]):
            task = model.add_task(job)
            tasks.append((index, lot))
            for machine, seconds in seconds_on.items():
                model.add_mode(task, machines[machine], seconds // unit)
            if before:
                model.add_end_before_start(before, task)
                if not may_wait:
                    model.add_start_before_end(task, before)
            before = task
    if setups:  # One stage, so the tasks are the orders. What a machine is set up for is a task that runs first.
        subjects = [*model.tasks, *(model.add_task(latest_start=0) for _ in machines)]
        for machine, first, seconds in zip(machines, subjects[len(tasks) :], free_from, strict=True):
            model.add_mode(first, machine, seconds // unit)
            for task in subjects[: len(tasks)]:
                model.add_setup_time(machine, task, first, 1)
        for (machine, earlier, later), seconds in setups.items():
            model.add_setup_time(machines[machine], subjects[earlier], subjects[later], seconds // unit)
    is_for_the_finish = problem.weights.finish_days > 0
    model.set_objective(weight_makespan=int(is_for_the_finish), weight_total_tardiness=int(not is_for_the_finish))
    found = model.solve(time_limit=settings.seconds, display=False, num_workers=worker_count(settings)).best.tasks
    if not found:
        return None
    rows = [
        (one.start, one.end, 0 if may_wait else one.start * unit, *task, one.resources[0])
        for task, one in zip(tasks, found, strict=False)
    ]
    row_of = {key: row for row, key in enumerate(problem.combinations[["order", "machine"]].tolist())}
    choice = np.array([row_of[order, machine] for *_, order, lot, machine in rows if lot == 0], np.int32)
    return cost_of(problem, timetable(problem, Plan(choice, np.array(sorted(rows), OPERATION))))


def _setup_seconds(problem: Problem, stages: list[list[dict[int, int]]]) -> dict[tuple[int, int, int], int]:
    """By machine, earlier subject and later order."""
    setups = {}
    for machine, line in enumerate(problem.machines if len(problem.changeovers.rules) else ()):
        orders = [order for order, (drawing, *_) in enumerate(stages) if machine in drawing]
        for earlier, later in product([*orders, subject_of(problem, machine)], orders):
            setups[machine, earlier, later] = round(ruled_changeover(problem, line, earlier, later)[0])
    return setups


def _durations(problem: Problem, index: int) -> list[dict[int, int]]:
    """For each stage of an order, its seconds by machine."""
    order = problem.orders[index]
    drawings = problem.combinations[order["first_combination"] : order["end_combination"]]
    routings = problem.routings[order["first_routing"] : order["end_routing"]]
    bunching = {machine: round(seconds) for seconds, machine in routings.tolist()}
    return [dict(drawings[["machine", "draw_seconds"]].tolist()), *([bunching] if bunching else [])]
