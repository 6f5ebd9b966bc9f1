"""Whatever the mix of rules, each solver's plan passes the audit, and solver, audit and SQL agree on its cost."""

import polars as pl
import pytest
from support.random_plant import BEYOND_PERIODS, RULES, random_plant
from support.solving import SOLVERS, solve
from support.tiny import Plant
from wireplan.tasks.audit import audit
from wireplan.tasks.measure.kpis import measure


def assert_agreement(plant, solvers):
    """Returns the measured tables of the last solver."""
    tables, settings = plant.tables(), plant.settings
    for solver in solvers:
        solved = solve(tables, settings, solver)
        verdict = audit(tables, solved.plan(), settings)
        assert verdict.breaches == (), solver
        assert solved.cost == pytest.approx(verdict.cost), solver

    measure(measured := solved.tables)
    plans = {"erp": tables["clean.current_plan"], "sequential": solved.plan("sequential"), "final": solved.plan()}
    for (plan,), costs in measured["kpi.costs"].group_by("plan"):
        judged = audit(tables, plans[plan], settings)
        assert dict(costs.select("term", "amount").rows()) == pytest.approx(judged.amounts), plan
        assert measured["kpi.totals"].filter(plan=plan)["late_orders"].item() == judged.late_orders, plan
    assert measured["results.orders"]["cost"].sum() == pytest.approx(verdict.cost)
    assert measured["results.orders"].height == len(plant.rows["orders"])
    return measured


@pytest.mark.parametrize("seed", range(4))
def test_every_solver_on_a_random_mix_of_rules(seed):
    assert_agreement(random_plant(seed, orders=4, max_spools=2), ["sequential", "joint", "exact"])


@pytest.mark.parametrize("seed", range(3))
def test_the_period_model_on_a_random_mix_of_the_rules_that_it_takes(seed):
    assert_agreement(random_plant(seed, orders=6, max_spools=2, without=BEYOND_PERIODS), ["period"])


@pytest.mark.parametrize("seed", range(3))
def test_all_rules_at_once(seed):
    tables = assert_agreement(random_plant(seed, orders=30, rules=RULES), ["sequential", "joint"])

    operations = tables["results.operations"]
    elapsed = (operations["end"] - operations["start"]).dt.total_seconds()
    parts = operations.select("changeover_hours", "run_hours", "paused_hours").sum_horizontal() * 3600
    assert (elapsed - parts).abs().max() <= 2
    # Drawing just in time leaves bunching as it was, and never adds work in progress.
    bunching = tables["results.plans"].filter(stage=2)
    assert bunching.filter(plan="final").drop("plan").equals(bunching.filter(plan="searched").drop("plan"))
    assert tables["kpi.summary"]["saved_tonne_days"].item() >= 0


@pytest.mark.parametrize(
    ("plant", "operations"),
    [
        pytest.param(Plant().drawer("M1").buncher("B1"), 0, id="no orders"),
        pytest.param(Plant().drawer("M1").order("A", {"M1": 1}, route="draw"), 1, id="no bunchers"),
        pytest.param(Plant().buncher("B1").order("A", {"B1": 1}, route="bunch"), 1, id="no drawing machines"),
    ],
)
def test_empty_stages(plant, operations):
    tables = assert_agreement(plant, SOLVERS)
    assert tables["results.operations"].height == operations
    assert tables["kpi.summary"].select(pl.col("cost", "planned_orders")).row(0) == (0, operations)
