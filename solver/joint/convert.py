"""Between a plan and the search's state."""

import numpy as np

from ..compiling import kernel
from ..core.locks import fixed_rows, is_pinned
from ..core.plan import OPERATION, Plan, most_lots, steps_of, timetable
from ..core.problem import NONE, Problem, Records
from ..core.rules import lot_cost, machine_mark, next_stop
from .bunching import ready_time, update_drawing_due
from .changeover import drawing_link, ruled_link
from .guide import Guide
from .order_costs import update_change_costs, update_time_costs
from .state import FACT, FIXED, NODE, PINNED, TALLY, UNLINKED, State, commit, edit_job, head_of
from .tariff import Tariff


def to_state(tariff: Tariff, guide: Guide, plan: Plan, seed: int) -> State:
    """The state of a plan, and its cost under this tariff."""
    problem, jobs = tariff.problem, tariff.jobs.copy()
    plan = _as_searched(tariff, plan)
    room = most_lots(problem)
    jobs["first_lot"] = len(problem.orders) + len(problem.machines) + room.cumsum() - room
    jobs["combination"], jobs["lots"] = plan.choice, problem.combinations["lots"][plan.choice]
    jobs["own_cost"] = jobs["choice_cost"] = guide.prospects["choice_cost"][plan.choice]
    nodes, tally = _unlinked_nodes(problem, jobs, room), np.zeros(1, TALLY)
    facts, diameters_mm = _facts(problem, nodes), _diameters_mm(problem)
    operations, steps = plan.operations, steps_of(problem, plan)
    is_lot = operations["lot"] > 0
    rows = np.where(is_lot, jobs["first_lot"][operations["order"]] + operations["lot"] - 1, operations["order"])
    nodes["lock"][rows[is_pinned(problem, operations)]] = PINNED
    fixed = rows[fixed_rows(problem, operations)]
    nodes["lock"][fixed], facts["fixed_start"][fixed] = FIXED, problem.fixed["start"]
    jobs["locked_lots"] = np.bincount(operations["order"][is_lot & (nodes["lock"][rows] > 0)], minlength=len(jobs))
    junctions = np.zeros(3 * len(jobs) + 64, np.int32)
    copies = nodes.copy(), jobs.copy(), nodes.copy(), jobs.copy()
    state = State(nodes, jobs, tally, *copies, junctions, diameters_mm, facts, tariff.old_links, tariff.prices)
    tally["cost"], tally["random"] = jobs["choice_cost"].sum(), seed
    _link(problem, operations, steps, rows, state)
    state.best_nodes[:], state.best_jobs[:], tally["best_cost"] = nodes, jobs, tally["cost"]
    return state


def to_plan(problem: Problem, nodes: Records, jobs: Records) -> Plan:
    in_use = np.flatnonzero((nodes["order"] != NONE) & (nodes["machine"] != NONE) & (nodes["end"] > 0))
    used = nodes[in_use[np.lexsort((nodes["end"][in_use], nodes["machine"][in_use]))]]
    operations = np.zeros(len(used), OPERATION)
    operations["order"], operations["machine"] = used["order"], used["machine"]
    is_drawing = used["index"] == used["order"]
    operations["lot"] = np.where(is_drawing, 0, used["index"] + 1 - jobs["first_lot"][used["order"]])
    operations["not_before"] = np.where(is_drawing | (used["lock"] == FIXED), used["ready"], 0)
    return timetable(problem, Plan(jobs["combination"].astype(np.int32), operations))


def _as_searched(tariff: Tariff, plan: Plan) -> Plan:
    """The plan with nothing put off but its fixed starts and, if they may idle, its drawings."""
    problem, operations = tariff.problem, plan.operations.copy()
    fixed = fixed_rows(problem, operations)
    operations["not_before"] *= (operations["lot"] == 0) & tariff.prices.may_idle
    operations["not_before"][fixed] = problem.fixed["start"]
    return timetable(problem, Plan(plan.choice, operations))


def _unlinked_nodes(problem: Problem, jobs: Records, room: Records) -> Records:
    orders, machines = problem.orders, problem.machines
    heads = slice(len(orders), len(orders) + len(machines))
    nodes = np.zeros(heads.stop + room.sum(), NODE)
    nodes["index"], nodes["previous"], nodes["machine"] = np.arange(len(nodes)), UNLINKED, NONE
    nodes["order"] = np.concatenate([jobs["index"], np.full(len(machines), NONE), jobs["index"].repeat(room)])
    nodes["due"][heads.stop :] = jobs["due"].repeat(room)
    nodes["end"][: heads.start] = np.maximum(orders["release"], orders["drawn"])
    nodes["previous"][heads] = nodes["following"][heads] = nodes["index"][heads]
    nodes["machine"][heads], nodes["end"][heads] = np.arange(len(machines)), machines["available"]
    return nodes


def _diameters_mm(problem: Problem) -> Records:
    return np.concatenate([problem.orders["diameter_mm"], problem.machines["diameter_mm"]])


def _facts(problem: Problem, nodes: Records) -> Records:
    facts, count = np.zeros(len(nodes), FACT), len(problem.orders)
    facts["subject"] = np.where(nodes["order"] == NONE, nodes["index"], nodes["order"])
    facts["mark"][count : count + len(problem.machines)] = machine_mark(np.arange(len(problem.machines)))
    tables, values, _ = problem.changeovers
    lines = problem.machines[problem.machines["stage"] == 1][["first_table", "end_table"]].tolist()
    attributes = {attribute for first, end in lines for attribute in tables["attribute"][first:end].tolist()}
    kinds = np.unique(problem.orders["diameter_mm"], return_inverse=True)[1]
    for attribute in attributes:
        kinds = np.unique(kinds << 32 | values["identity"][attribute, :count] + 1, return_inverse=True)[1]
    facts["kind"][:count] = kinds
    return facts


@kernel
def _link(problem: Problem, operations: Records, steps: Records, rows: Records, state: State) -> None:
    """Fill the rings from a timed plan."""
    tally = state.tally[0]
    for index, machine in enumerate(problem.machines):
        state.nodes[head_of(problem, index)].stop = next_stop(problem.stops, machine, machine.available)
    for index, order in enumerate(problem.orders):
        if order.running_on != NONE:
            state.nodes[index].stop = next_stop(problem.stops, problem.machines[order.running_on], order.drawn)
    for index, operation in enumerate(operations):
        node, head = state.nodes[rows[index]], state.nodes[head_of(problem, operation.machine)]
        node.machine, node.seconds, node.end = operation.machine, steps[index].seconds, operation.end
        node.stop = next_stop(problem.stops, problem.machines[node.machine], node.end)
        job = state.jobs[operation.order]
        if operation.lot == 0:
            node.ready = max(job.earliest, operation.not_before)
            node.cost = drawing_link(problem, state, node.machine, head.previous, node.index)[1]
        else:
            node.cost = lot_cost(problem, problem.combinations[job.combination], node.machine)
            job.own_cost += node.cost
            tally.cost += ruled_link(problem, state, node.machine, head.previous, node.index)[1]
        tally.cost += node.cost
        if operation.lot == 0 and node.lock == PINNED:
            head.end, head.stop = node.end, node.stop
            state.diameters_mm[head.index], state.facts[head.index].subject = state.diameters_mm[job.index], job.index
        else:
            node.previous, node.following = head.previous, head.index
            state.nodes[head.previous].following = head.previous = node.index
    for job in state.jobs:
        for lot in range(job.first_lot, job.first_lot + job.lots):
            state.nodes[lot].ready = ready_time(problem, state, job, lot, state.nodes[lot].machine)
        update_drawing_due(state, job.index)
        edit_job(state, job.index).stale = True
    update_time_costs(problem, state)
    update_change_costs(problem, state)
    commit(state)
