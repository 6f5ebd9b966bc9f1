"""Other ways to plan, on the same cores. Their plans are retimed and costed as ours are."""

import math

import numpy as np
from pyjobshop import Model
from wireplan.schemas.settings import Settings
from wireplan.solver.core.measures import cost_of
from wireplan.solver.core.plan import OPERATION, Plan, timetable
from wireplan.solver.core.problem import Problem
from wireplan.solver.core.rules import ruled_changeover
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
    """Weighted tardiness of orders that have one lot at most. That is the whole cost of the public instances."""
    problem, model = planning.problem, Model()
    assert problem.combinations["lots"].max() <= 1, "PyJobShop cannot choose a lot count."
    stages = [_durations(problem, order) for order in range(len(problem.orders))]
    # In the instance's own unit of time, as its authors would have modelled it.
    durations = (seconds for order in stages for stage in order for seconds in stage.values())
    setups = _setup_seconds(problem)
    unit = math.gcd(*problem.orders["due"].tolist(), *durations, *setups.values())
    machines, tasks = [model.add_machine() for _ in problem.machines], []
    for index, order in enumerate(problem.orders):
        job, before = model.add_job(weight=round(order["priority"]), due_date=max(0, int(order["due"]) // unit)), None
        for lot, seconds_on in enumerate(stages[index]):
            task = model.add_task(job)
            tasks.append((index, lot))
            for machine, seconds in seconds_on.items():
                model.add_mode(task, machines[machine], seconds // unit)
            if before:
                model.add_end_before_start(before, task)
            before = task
    if setups:  # One line, so the tasks are the orders. What it is set up for is a task of no length that runs first.
        subjects = [*model.tasks, model.add_task(latest_start=0)]
        model.add_mode(subjects[-1], machines[0], 0)
        for (earlier, later), seconds in setups.items():
            model.add_setup_time(machines[0], subjects[earlier], subjects[later], seconds // unit)
        for task in subjects[:-1]:
            model.add_setup_time(machines[0], task, subjects[-1], 1)
    model.set_objective(weight_total_tardiness=1)
    found = model.solve(time_limit=settings.seconds, display=False, num_workers=worker_count(settings)).best.tasks
    if not found:
        return None
    rows = [(one.start, one.end, 0, *task, one.resources[0]) for task, one in zip(tasks, found, strict=False)]
    row_of = {key: row for row, key in enumerate(problem.combinations[["order", "machine"]].tolist())}
    choice = np.array([row_of[order, machine] for *_, order, lot, machine in rows if lot == 0], np.int32)
    return cost_of(problem, timetable(problem, Plan(choice, np.array(sorted(rows), OPERATION))))


def _setup_seconds(problem: Problem) -> dict[tuple[int, int], int]:
    if not len(problem.changeovers.rules):
        return {}
    count, (line,) = len(problem.orders), problem.machines
    pairs = ((earlier, later) for earlier in range(count + 1) for later in range(count) if earlier != later)
    return {pair: round(ruled_changeover(problem, line, *pair)[0]) for pair in pairs}


def _durations(problem: Problem, index: int) -> list[dict[int, int]]:
    """For each stage of an order, its seconds by machine."""
    order = problem.orders[index]
    drawings = problem.combinations[order["first_combination"] : order["end_combination"]]
    routings = problem.routings[order["first_routing"] : order["end_routing"]]
    bunching = {machine: round(seconds) for seconds, machine in routings.tolist()}
    return [dict(drawings[["machine", "draw_seconds"]].tolist()), *([bunching] if bunching else [])]
