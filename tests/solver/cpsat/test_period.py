import signal

import polars as pl
import pytest
from support.framed import framed
from support.random_plant import BEYOND_PERIODS, RULES, random_plant
from support.tiny import Plant, at
from wireplan.schemas.errors import InputError
from wireplan.tasks.solve.cpsat import solve_period


def allocation_of(plant, *columns):
    case = framed(plant)
    outcome, tables = solve_period(case.planning, case.start, case.given(iterations=10_000))
    assert case.verdict(outcome.plan).breaches == ()
    return tables["results.period_allocation"].select(columns).rows()


def test_a_long_operation_takes_consecutive_periods_around_a_stop():
    plant = Plant(period={"hours": 8}).drawer("M1").buncher("B1").down("M1", 8, 18)
    plant.order("A", {"M1": 12, "B1": 3}, due=1)

    assert allocation_of(plant, "machine_id", "period", "period_start", "allocated_hours") == [
        ("M1", 1, at(0), 8),
        ("M1", 3, at(16), 4),
        ("B1", 3, at(16), 3),
    ]


@pytest.mark.parametrize(("weights", "periods"), [({}, [1, 2]), ({"mw1": 1000}, [1, 1]), ({"mw2": 0}, [1, 1])])
def test_mw1_and_mw2_trade_lateness_against_a_spread_of_diameters(weights, periods):
    # Together in period 1 they cost 0.1 mm, 900. By default a late period costs 8 × 36 = 288.
    plant = Plant(period={"hours": 8, **weights}).drawer("M1")
    plant.order("A", {"M1": 2}, route="draw", due=8, priority=2).order(
        "B", {"M1": 2}, route="draw", due=8, diameter_mm=0.3
    )

    assert allocation_of(plant, "period") == [(period,) for period in periods]


@pytest.mark.parametrize(("weights", "buncher"), [({}, "B1"), ({"mw3": 100}, "B2")])
def test_mw3_trades_a_move_against_lateness(weights, buncher):
    plant = Plant(period={"hours": 8, **weights}).drawer("M1").buncher("B1").buncher("B2", "L2")

    assert allocation_of(plant.order("A", {"M1": 1, "B1": 10, "B2": 2}, due=8), "machine_id")[-1] == (buncher,)


def test_the_model_betters_its_greedy_start():
    # By due date A takes M1, and B, which only M1 can draw, would be a period late.
    plant = Plant(period={"hours": 8}).drawer("M1").drawer("M2")
    plant.order("A", {"M1": 5, "M2": 6}, route="draw", due=7).order("B", {"M1": 5}, route="draw", due=8)

    assert allocation_of(plant, "machine_id", "period") == [("M2", 1), ("M1", 1)]


@pytest.fixture(scope="module")
def in_blocks():
    return framed(random_plant(3, orders=40, rules=RULES, without=BEYOND_PERIODS, period={"hours": 4}, iterations=1000))


def test_a_large_allocation_keeps_its_rules_and_gives_a_valid_plan(in_blocks):
    outcome, tables = solve_period(in_blocks.planning, in_blocks.start, in_blocks.settings)
    allocation = tables["results.period_allocation"]

    verdict = in_blocks.verdict(outcome.plan)
    assert (verdict.breaches, verdict.cost) == ((), pytest.approx(outcome.cost))
    assert allocation.n_unique(["order_id", "stage", "lot"]) == len(outcome.plan.operations) - len(
        in_blocks.problem.pins
    )
    assert allocation.group_by("machine_id", "period").agg(pl.sum("allocated_hours"))["allocated_hours"].max() <= 4.0001
    first = allocation.pivot("stage", index="order_id", values="period", aggregate_function="min").drop_nulls()
    assert (first["1"] <= first["2"]).all()
    again = solve_period(in_blocks.planning, in_blocks.start, in_blocks.settings)[1]
    assert again["results.period_allocation"].equals(allocation)


def test_ctrl_c_keeps_the_best_allocation(in_blocks):
    endless = in_blocks.given(iterations=10**9)
    outcome, _ = solve_period(
        in_blocks.planning, in_blocks.start, endless, lambda *_: signal.raise_signal(signal.SIGINT)
    )

    assert outcome.status == "interrupted"
    assert in_blocks.verdict(outcome.plan).breaches == ()


def test_with_no_time_for_an_allocation_it_keeps_its_start(in_blocks):
    outcome, tables = solve_period(in_blocks.planning, in_blocks.start, in_blocks.given(iterations=None, seconds=0))

    assert outcome.plan is in_blocks.start
    assert tables["results.period_allocation"].is_empty()


@pytest.mark.parametrize(
    ("plant", "named"),
    [
        (Plant().changeover("order_id", hours=1), "the `changeovers` table"),
        (Plant(weights={"finish_days": 1}, limits={"moves": 3}), "`weights.finish_days`, `limits.moves`"),
        (Plant(goal="balanced"), '`goal = "balanced"`'),
    ],
)
def test_what_it_cannot_state_is_refused_by_name(plant, named):
    case = framed(plant.drawer("M1").order("A", {"M1": 1}, route="draw"))

    with pytest.raises(InputError, match=f"no way to state {named}.\n.* --solver joint"):
        solve_period(case.brief.planning, case.start, case.settings)


def test_too_many_periods_are_refused():
    plant = Plant(solver="period", period={"hours": 0.25}).buncher("B1")
    case = framed(plant.order("A", {"B1": 3000}, route="bunch", spool_count=100, wip_lots=100))

    with pytest.raises(InputError, match=r"--solver period: 100 operations over 12,001 periods .*\nRaise `hours`"):
        solve_period(case.planning, case.start, case.settings)


def test_no_orders():
    assert allocation_of(Plant().drawer("M1"), "period") == []
