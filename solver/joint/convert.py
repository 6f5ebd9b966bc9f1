"""Between a plan and the search's state."""

import numpy as np

from ..core.compiled import kernel
from ..core.plan import OPERATION, Plan, cost_of, most_lots, timetable
from ..core.problem import NONE, Problem, Records
from ..core.rules import bunching_seconds, is_reassigned, lot_cost, lot_seconds, next_stop
from .bunching import link_lot, update_drawing_due
from .drawing import link_drawing, retime_drawings
from .state import JOB, NODE, TALLY, State, commit, head_of


def to_state(problem: Problem, plan: Plan, seed: int) -> State:
    """The state of a plan whose operations are as early as they can be."""
    orders, machines, room = problem.orders, problem.machines, most_lots(problem)
    heads = slice(len(orders), len(orders) + len(machines))
    nodes = np.zeros(heads.stop + room.sum(), NODE)
    nodes["index"], nodes["previous"], nodes["machine"] = np.arange(len(nodes)), NONE, NONE
    nodes["order"] = np.concatenate(
        [np.arange(len(orders)), np.full(len(machines), NONE), np.arange(len(orders)).repeat(room)]
    )
    nodes["due"][heads.stop :] = orders["due"].repeat(room)
    nodes["ready"][: heads.start] = nodes["end"][: heads.start] = orders["release"]
    nodes["previous"][heads] = nodes["following"][heads] = nodes["index"][heads]
    nodes["machine"][heads], nodes["end"][heads] = np.arange(len(machines)), machines["available"]

    jobs = np.zeros(len(orders), JOB)
    jobs["index"], jobs["combination"] = np.arange(len(orders)), plan.choice
    jobs["rate"] = problem.weights.late_hours * orders["priority"] / 3600
    jobs["due"] = jobs["done"] = jobs["pinned_done"] = orders["due"]
    jobs["first_lot"], jobs["lots"] = heads.stop + room.cumsum() - room, problem.combinations["lots"][plan.choice]

    tally = np.zeros(1, TALLY)
    diameters_mm = np.concatenate([orders["diameter_mm"], machines["diameter_mm"]])
    junctions = np.zeros(3 * len(orders) + 64, np.int32)
    state = State(nodes, jobs, tally, nodes.copy(), jobs.copy(), nodes.copy(), jobs.copy(), junctions, diameters_mm)
    _link(problem, plan, state)
    state.best_nodes[:], state.best_jobs[:] = nodes, jobs
    tally["cost"] = tally["cost_before"] = tally["best_cost"] = cost_of(problem, plan)
    tally["random"] = seed
    return state


def to_plan(problem: Problem, nodes: Records, jobs: Records) -> Plan:
    operations = np.zeros(len(nodes), OPERATION)
    count = _list_operations(problem, nodes, jobs, operations)
    return timetable(problem, Plan(jobs["combination"].copy(), operations[:count]))


@kernel
def _link(problem: Problem, plan: Plan, state: State) -> None:
    pins_left = np.zeros(len(problem.machines), np.int64)
    for pin in problem.pins:
        pins_left[pin.machine] += 1
    for index, machine in enumerate(problem.machines):
        state.nodes[head_of(problem, index)].stop = next_stop(problem.stops, machine, machine.available)
    for drawing in (True, False):
        for operation in plan.operations:
            if (operation.lot == 0) != drawing:
                continue
            job, head = state.jobs[operation.order], state.nodes[head_of(problem, operation.machine)]
            order, machine = problem.orders[operation.order], problem.machines[operation.machine]
            combination = problem.combinations[job.combination]
            job.done = max(job.done, operation.end)
            if drawing:
                job.own_cost = problem.weights.reassignment * is_reassigned(order, combination)
            if pins_left[operation.machine]:
                pins_left[operation.machine] -= 1
                head.end, head.stop = operation.end, next_stop(problem.stops, machine, operation.end)
                if drawing:
                    state.nodes[job.index].end, state.nodes[job.index].stop = head.end, head.stop
                    state.diameters_mm[head.index] = order.diameter_mm
                else:
                    job.pinned_lots, job.pinned_done = job.pinned_lots + 1, max(job.pinned_done, operation.end)
            elif drawing:
                link_drawing(problem, state, job.index, head.previous)
                retime_drawings(problem, state)
            else:
                seconds = lot_seconds(bunching_seconds(problem, order, operation.machine), job.lots, machine)
                cost = lot_cost(problem, combination, operation.machine)
                link_lot(problem, state, job.first_lot + operation.lot - 1, head.previous, seconds, cost)
    for job in state.jobs:
        job.stale = False
        update_drawing_due(state, job.index)
    commit(state)


@kernel
def _list_operations(problem: Problem, nodes: Records, jobs: Records, operations: Records) -> int:
    for count, pin in enumerate(problem.pins):
        operations[count].order, operations[count].lot, operations[count].machine = pin.order, pin.lot, pin.machine
    count = len(problem.pins)
    for machine in range(len(problem.machines)):
        node = nodes[nodes[head_of(problem, machine)].following]
        while node.order != NONE:
            operations[count].order, operations[count].machine = node.order, machine
            operations[count].lot = 0 if node.index == node.order else node.index - jobs[node.order].first_lot + 1
            count, node = count + 1, nodes[node.following]
    return count
