"""Whatever the moves and the rules, the search's running cost is the true cost of a plan that keeps the rules."""

import numpy as np
import pytest
from support.framed import framed
from support.random_plant import RULES, random_plant
from wireplan.solver.core.locks import fixed_delays
from wireplan.solver.core.plan import earliest_times
from wireplan.solver.core.problem import OUT_OF_SERVICE
from wireplan.solver.joint.anneal import anneal
from wireplan.solver.joint.convert import to_plan, to_state
from wireplan.solver.joint.guide import appraised, list_candidates
from wireplan.solver.joint.judge import Judge
from wireplan.solver.joint.menu import Move, make_menu
from wireplan.solver.joint.preferences import Preferences
from wireplan.solver.joint.prices import Prices
from wireplan.solver.joint.tariff import make_tariff

ALL_SUMS = {"late_orders": 300, "wip_tonne_days": 2000, "changeover_hours": 40, "changed_orders": 150}
PROMISE = 500.0


def all_preferences(problem, in_force):
    random, due = np.random.default_rng(0), problem.orders["due"]
    preferences = Preferences(
        safety_seconds=1800,
        risk=random.uniform(0, 700, len(due)),
        risk_since=due - random.integers(3600, 200_000, len(due)),
        risk_until=due - 600,
        buffer_seconds=3600.0,
        haste_per_day=random.uniform(0, 48, len(due)),
        choice=random.uniform(0, 60, len(problem.combinations)),
        change_share=random.uniform(0, 1, len(due)),
        new_link=random.uniform(0, 60, len(due)),
        in_force=in_force,
    )
    assert not any(given is default for given, default in zip(preferences[:-1], Preferences(), strict=False))
    return preferences


def walk(case, moves, priced_in_full):
    """A hot walk. Gives the different costs that it had."""
    problem, preferences, prices = case.problem, Preferences(), Prices(broken_promise=PROMISE)
    if priced_in_full:
        problem = problem._replace(weights=problem.weights._replace(**{k: float(v) for k, v in ALL_SUMS.items()}))
        preferences = all_preferences(problem, case.brief.carried_on)
        prices = prices._replace(may_idle=True)
    judge = Judge(problem, preferences)
    tariff = make_tariff(problem, preferences, judge.old_links, prices)
    guide = appraised(tariff, list_candidates(problem))
    menu = make_menu(problem, tariff.prices, 1000.0, np.arange(len(problem.orders)))._replace(
        moves=np.array(moves, np.int8)
    )
    state, costs = to_state(tariff, guide, case.start, seed=1), set()

    def true_cost(plan):
        # The search does not see that a carried lot loses its turn if it is overtaken. Its plans are mended for that.
        rank = judge(earliest_times(problem, plan)).rank
        return rank.cost + PROMISE * rank.broken_promises

    for _ in range(15):
        anneal(problem, guide, menu, state, 3000.0, 200)
        plan = to_plan(problem, state.nodes, state.jobs)
        assert state.tally["cost"][0] == pytest.approx(true_cost(plan))
        assert (fixed_delays(problem, plan) >= 0).all()
        costs.add(round(true_cost(plan)))
    best = to_plan(problem, state.best_nodes, state.best_jobs)
    assert state.tally["best_cost"][0] == pytest.approx(true_cost(best))
    if best.operations["end"].max(initial=0) < OUT_OF_SERVICE:
        assert case.verdict(best).breaches == ()
    return costs


@pytest.fixture(scope="module")
def case():
    return framed(random_plant(1, orders=40, rules=set(RULES) - {"just_in_time", "freeze"}))


@pytest.mark.parametrize("priced_in_full", [False, True])
@pytest.mark.parametrize("move", Move, ids=lambda move: move.name)
def test_each_move_changes_the_plan_and_keeps_the_cost_true(case, move, priced_in_full):
    needs_idling = move == Move.SLIDE and not priced_in_full
    assert len(walk(case, [Move.SHIFT, move] if needs_idling else [move], priced_in_full)) > 1


@pytest.mark.parametrize("seed", range(10))
def test_the_cost_stays_true_under_mixed_rules(seed):
    case = framed(random_plant(seed, orders=15, just_in_time=False))
    assert len(walk(case, list(Move), priced_in_full=False) | walk(case, list(Move), priced_in_full=True)) > 2
