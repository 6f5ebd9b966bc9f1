"""A time by which some best plan has ended."""

import numpy as np

from ...core.measures import DAY
from ...core.plan import most_lots
from ...core.problem import NONE, OUT_OF_SERVICE, Problem, Records
from ...core.rules import finish


def may_idle(problem: Problem) -> bool:
    """Whether it can pay to put a drawing off."""
    return bool(problem.weights.wip_tonne_days or problem.limits.wip_tonne_days < np.inf)


def horizon_of(problem: Problem) -> int:
    machines, work = problem.machines, _most_work(problem)
    orders, stops = problem.orders, problem.stops
    moments = np.concatenate([orders["release"], orders["begun_end"], problem.fixed["start"], machines["available"]])
    horizon = int(moments[moments < OUT_OF_SERVICE].max(initial=0))
    if may_idle(problem):
        # Once the calendar has run out, nothing is gained by a time in which all work waits.
        horizon = int(stops["end"][stops["end"] < OUT_OF_SERVICE].max(initial=horizon))
        horizon += int(work.sum()) + len(orders) * problem.transport_seconds
    else:
        # Each machine in turn, stage by stage, does all that it could.
        for stage in (1, 2):
            busy = np.flatnonzero((machines["stage"] == stage) & (work > 0)).tolist()
            horizon = max([horizon, *(_done(problem, machine, horizon, work[machine]) for machine in busy)])
            horizon += problem.transport_seconds
    return int(min(horizon, max(1, problem.limits.finish_days * DAY + 1)))


def _done(problem: Problem, index: int, start: int, seconds: int) -> int:
    machine = problem.machines[index]
    end = finish(problem.stops, machine, start, seconds)
    return end if end < OUT_OF_SERVICE else int(problem.stops["start"][machine["end_stop"] - 1])


def _most_work(problem: Problem) -> Records:
    """By machine, the seconds of all that it could run, each with its longest changeover."""
    orders, machines = problem.orders, problem.machines
    widest_mm = max(orders["diameter_mm"].max(initial=0), machines["diameter_mm"].max(initial=0))
    ruled = (machines["end_table"] - machines["first_table"]) * problem.changeovers.rules["seconds"].max(initial=0)
    changeovers = machines["changeover_seconds"] + widest_mm * machines["changeover_seconds_per_mm"] + ruled + 3
    drawn = np.unique(
        problem.combinations[["order", "machine", "draw_seconds"]][problem.combinations["machine"] != NONE]
    )
    lots = np.repeat(most_lots(problem), orders["end_routing"] - orders["first_routing"])
    work, bunchers = np.zeros(len(machines)), problem.routings["machine"]
    np.add.at(work, drawn["machine"], drawn["draw_seconds"] + changeovers[drawn["machine"]])
    np.add.at(work, bunchers, problem.routings["seconds"] + lots * changeovers[bunchers])
    return work.astype(np.int64)
