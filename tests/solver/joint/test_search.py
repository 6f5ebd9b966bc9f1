"""The search: it is repeatable, and it never loses what it was given."""

import signal

import numpy as np
import pytest
from support.framed import framed
from support.random_plant import RULES, random_plant
from support.tiny import Plant
from wireplan.solver.core.measures import cost_of, ends_of
from wireplan.solver.core.plan import Plan, timetable
from wireplan.solver.joint import guide
from wireplan.solver.joint.clock import Budget
from wireplan.solver.joint.convert import to_state
from wireplan.solver.joint.cooling import for_late_work, scale_cooling
from wireplan.solver.joint.preferences import Preferences
from wireplan.solver.joint.prices import Prices
from wireplan.solver.joint.search import Search
from wireplan.solver.joint.tariff import make_tariff
from wireplan.tasks.solve.improve import improve
from wireplan.tasks.solve.tabulate import plan_frame


@pytest.fixture(scope="module")
def case():
    return framed(random_plant(1, orders=40, rules=set(RULES) - {"just_in_time", "freeze", "must_be_on_time"}))


@pytest.mark.parametrize("workers", [1, 3])
def test_seed_iterations_and_workers_reproduce_a_plan(case, workers):
    def planned(seed):
        outcome = improve(case.brief, case.start, case.given(seed=seed, iterations=3000, workers=workers))
        assert outcome.iterations == 3000 * workers
        return plan_frame(case.planning, outcome.plan)

    assert planned(1).equals(planned(1))
    assert not planned(1).equals(planned(2))


@pytest.mark.parametrize("size", ["GROUPS_AT_A_TIME", "COMBINATIONS_AT_A_TIME"])
def test_setting_up_in_batches_changes_no_plan_and_ends_when_time_is_up(case, size, monkeypatch):
    whole = improve(case.brief, case.start, case.given(iterations=3000))
    monkeypatch.setattr(guide, size, 7)
    in_batches = improve(case.brief, case.start, case.given(iterations=3000))
    assert plan_frame(case.planning, in_batches.plan).equals(plan_frame(case.planning, whole.plan))

    monkeypatch.delattr("wireplan.solver.joint.search.make_menu")  # It follows the batches, and must not be reached.
    cut_short = improve(case.brief, case.start, case.given(seconds=0))
    assert (cut_short.status, cut_short.iterations) == ("feasible", 0)
    assert cut_short.cost == whole.trace[0].cost


@pytest.mark.parametrize("budget", [{"iterations": 0}, {"iterations": 50}, {"seconds": 0}, {"seconds": 0.05}])
def test_it_never_returns_worse_than_its_start(case, budget):
    good = improve(case.brief, case.start, case.given(iterations=50_000))
    assert good.cost < cost_of(case.problem, case.start)
    again = improve(case.brief, good.plan, case.given(**budget))
    assert again.cost <= good.cost
    costs = [point.cost for point in good.trace]
    assert costs == sorted(costs, reverse=True)


def test_it_starts_from_the_plan_in_force_if_that_is_better_and_adds_new_orders():
    plant = Plant().drawer("M1").drawer("M2").buncher("B1", rollers=3)
    # The published method takes the faster machine, whose one component leaves two rollers spare.
    plant.order("A", {"M1": (1, 1), "M2": (2, 3), "B1": 1}).in_force("A", "M2", 0, 2).in_force("A", "B1", 2, 3)
    case = framed(plant.order("new", {"M1": (1, 2), "B1": 1}))
    outcome = improve(case.brief, case.start, case.given(iterations=0))
    assert (cost_of(case.problem, case.start), outcome.cost) == (3000, 1000)
    assert case.verdict(outcome.plan).breaches == ()


@pytest.mark.parametrize("by_ctrl_c", [False, True])
def test_a_stopped_search_gives_its_best_plan_so_far(case, by_ctrl_c):
    heard = []

    def watch(share, cost):
        heard.append(cost)
        if share >= 0.1 and by_ctrl_c:
            signal.raise_signal(signal.SIGINT)
        return share >= 0.1 and not by_ctrl_c

    outcome = improve(case.brief, case.start, case.given(iterations=10_000), watch)
    assert (outcome.status, outcome.iterations, outcome.cost) == ("interrupted", 1000, heard[-1])


def test_temperatures_scale_with_the_weights(case):
    usual = scale_cooling(case.problem)
    dearer = scale_cooling(
        case.problem._replace(weights=type(case.problem.weights)(*(7 * w for w in case.problem.weights)))
    )
    assert (dearer.hot, dearer.cold) == pytest.approx((7 * usual.hot, 7 * usual.cold))


@pytest.mark.parametrize(("due", "factor"), [(1000, 1), (0, 20)])
def test_changeovers_ahead_of_late_work_raise_the_temperature(due, factor):
    plant = Plant().drawer("M1").changeover("order_id", hours=1)
    for number in range(20):
        plant.order(f"O{number}", {"M1": 1}, route="draw", due=due)
    case = framed(plant)
    usual = scale_cooling(case.problem)
    raised = for_late_work(usual, case.problem, ends_of(case.problem, case.start))
    assert (raised.hot, raised.cold) == pytest.approx((factor * usual.hot, factor * usual.cold))


def test_lots_that_share_a_buncher_are_expected_to_queue():
    plant = Plant().spool("S", 90, 110).drawer("M1").buncher("B1")
    case = framed(plant.order("A", {"M1": 1, "B1": 30}, spool_count=3, due=50))
    tariff = make_tariff(case.problem, Preferences(), np.zeros((3, 0), np.int64), Prices())
    guided = guide.appraised(tariff, guide.list_candidates(case.problem))
    assert guided.prospects["quick_seconds"].tolist() == [30 * 3600]
    assert to_state(tariff, guided, case.start, 0).nodes["due"][0] == 20 * 3600


def test_like_bunchers_all_get_work():
    plant = Plant()
    for number in range(40):
        plant.buncher(f"B{number}")
    routings = {f"B{number}": 10 for number in range(40)}
    for number in range(40):
        plant.order(f"O{number}", routings, route="bunch", due=10)
    case = framed(plant)
    crowded = case.start.operations.copy()
    crowded["machine"] = 0
    start = timetable(case.problem, Plan(case.start.choice, crowded))
    assert improve(case.brief, start, case.given(iterations=5000)).cost == 0


def test_a_prepared_search_runs_again_and_on_chosen_orders_alone():
    plant = Plant()
    for name in "AB":  # Two halls that share nothing. Each has its urgent order last.
        plant.drawer(f"M{name}").order(f"{name}1", {f"M{name}": 4}, route="draw")
        plant.order(f"{name}2", {f"M{name}": 4}, route="draw", due=4)
    case = framed(plant)
    start = timetable(case.problem, Plan(case.start.choice, np.sort(case.start.operations, order="order")))
    search = Search(case.problem, Preferences())

    def late_orders(orders):
        plan = search.run([start], Budget(0, 2000), seed=0, threads=1, orders=orders).plan
        return np.flatnonzero(ends_of(case.problem, plan) > case.problem.orders["due"]).tolist()

    assert [late_orders(orders) for orders in ([1], [3], None)] == [[3], [1], []]
