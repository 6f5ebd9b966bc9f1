"""The hot loop."""

import math

from ..compiled import hot, inlined
from ..problem import NONE, Problem, Records
from .guide import Guide
from .lot_moves import pick_lot, replace_lots, rival_of, swap_lots
from .moves import recreate, respool, reverse_runs, ruin, shift_run, swap_along, alone_cost
from .settle import settle
from .state import State, below, commit, is_linked, roll_back, uniform, late_cost
from .tuning import Tuning


@inlined
def _try_move(problem, guide, tuning, state, order, kind, temperature, targets) -> bool:
    tally = state.tally[0]
    hope = -tuning.hope * temperature * math.log(1 - uniform(state))
    allowance = tally.limit - tally.cost + hope
    lot = rival = NONE
    if kind >= 8:
        lot = pick_lot(state, order)
        if lot == NONE:
            return False
        if kind != 9:
            rival = rival_of(problem, guide, state, lot, allowance + late_cost(state.jobs[order]))
            if rival == NONE:
                return False
        if kind == 11:
            return swap_lots(problem, state, lot, rival, allowance)
        if kind >= 9:
            return replace_lots(problem, guide, tuning, state, lot, rival)
    if kind >= 7:
        edited = False
        for turn in range(kind - 6):
            if turn and state.nodes[rival].order == order:
                break
            edited = respool(problem, guide, tuning, state, state.nodes[rival].order if turn else order, allowance)
    elif not is_linked(state.nodes[order]):
        return False
    elif kind <= 3:
        count = ruin(problem, guide, tuning, state, order, kind, targets)
        edited = recreate(problem, guide, tuning, state, targets, count, hope, tuning.noise * temperature)
    else:
        allowance -= tuning.allowance * math.log(1 - uniform(state))
        if kind == 4:
            edited = shift_run(problem, state, order, tuning.reach, allowance)
        elif kind == 5:
            edited = swap_along(problem, state, order, tuning.reach, allowance)
        else:
            edited = reverse_runs(problem, state, order, tuning.reach, allowance)
    return edited and settle(problem, guide, tuning, state, hope)


@hot
def anneal(problem, guide, tuning, state, best_nodes, best_jobs, menu, targets, temperature, iterations, stats) -> None:
    tally = state.tally[0]
    next_save = 0
    for iteration in range(iterations):
        tally.limit = tally.cost - temperature * math.log(1 - uniform(state)) + 1e-7
        order, kind = below(state, len(state.jobs)), menu[below(state, len(menu))]
        if uniform(state) < tuning.focus:
            other = below(state, len(state.jobs))
            if state.jobs[other].due < state.jobs[order].due:
                order = other
        stats[kind, 0] += 1
        if _try_move(problem, guide, tuning, state, order, kind, temperature, targets):
            stats[kind, 1] += 1
            stats[kind, 2] += tally.cost < tally.cost_before - 1e-6
            stats[kind, 3] += max(0, tally.cost_before - tally.cost)
            commit(state)
        else:
            roll_back(state)
        if tally.cost < tally.best_cost - 1e-6 and (iteration >= next_save or iteration == iterations - 1):
            for index in range(len(best_nodes)):
                best_nodes[index] = state.nodes[index]
            for index in range(len(best_jobs)):
                best_jobs[index] = state.jobs[index]
            tally.best_cost, next_save = tally.cost, iteration + len(best_nodes) // 32
