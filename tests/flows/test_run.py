"""`wireplan run`, untracked, and the commands that look after its warehouse."""

import json
import os
import time
from pathlib import Path

import polars as pl
import pytest
from support.random_plant import random_plant
from support.reference import check_plan, reference
from support.tiny import Plant
from support.warehouse import analyst, published, query, two_orders
from wireplan.flows.pipeline import steps
from wireplan.flows.pipeline.planning import plan_week

DB = Path("wireplan.duckdb")


@pytest.fixture
def run(wireplan, monkeypatch):
    monkeypatch.setenv("WIREPLAN_INPUTS__STALE_AFTER_DAYS", "0")

    def plan(plant, *flags):
        snapshot = plant.write("week") if isinstance(plant, Plant) else plant
        return wireplan("run", snapshot, "--untracked", "--iterations", 300, "--workers", 1, *flags)

    return plan


def test_a_run_ends_in_a_summary_its_files_and_its_record(run):
    plant = two_orders().in_force("B", "M1", 0, 1).in_force("A", "M1", 1, 3)
    result = run(plant.in_force("B", "B1", 1, 2).in_force("A", "B1", 3, 7), "--label", "week 46", "--seed", 5)
    assert (result.exit_code, result.stderr) == (0, "")
    assert "Planned 2 of 2 orders from 2026-11-09 06:00: 1 late (1 in any plan), 0 set aside." in result.stdout
    lines = [line.split() for line in result.stdout.splitlines()]
    assert [(line[1], line[-1]) for line in lines if line[:1] == ["Total"]] == [("36", "72")]
    assert {file.name for file in Path("out").iterdir()} == {"plan.csv", "plan.xlsx", "report.html"}
    record = "select kind, label, seed, iterations, settings ->> 'label', step_seconds ->> 'Audit the plan' is not null"
    assert query(DB, f"{record} from results.runs") == [("plan", "week 46", 5, 300, "week 46", True)]


def test_json_agrees_with_the_independent_judge(run):
    snapshot = reference("weeks/small")
    printed = json.loads(run(snapshot, "--json").stdout)
    judged = check_plan(snapshot, Path("out/plan.csv").absolute(), False)
    assert judged.pop("first_broken") == printed["first_broken"] == []
    assert {key: printed[key] for key in judged} == pytest.approx(judged)
    assert (printed["broken"], printed["rejected"], [printed["run_id"]]) == (0, 0, published(DB))
    assert 0 < printed["bound"] <= printed["cost"]


@pytest.mark.parametrize("solver", ["sequential", "exact", "period"])
def test_every_solver_makes_a_run_that_is_stored(run, solver):
    result = run(two_orders(), "--solver", solver, "--json")
    assert json.loads(result.stdout)["broken"] == 0
    assert query(DB, "select solver from latest.run") == [(solver,)]
    assert query(DB, "select count(*) > 0 from results.period_allocation") == [(solver == "period",)]


def test_a_week_with_no_orders_is_a_run_like_any_other(run):
    result = run(Plant().drawer("M1").buncher("B1"))
    assert result.exit_code == 0
    assert "Planned 0 of 0 orders" in result.stdout


def test_an_order_that_is_set_aside_is_a_warning_and_past_the_limit_a_failure_that_can_be_queried(run, monkeypatch):
    plant = two_orders().order("C\x1b[2J", {"M1": 1})
    stopped = run(plant)
    assert (stopped.exit_code, stopped.stdout, Path("out").exists()) == (2, "", False)
    assert query(DB, "select kind, order_id from results.runs join results.findings using (run_id)") == [
        ("failed", "C\x1b[2J")
    ]
    assert query(DB, "select count(*) from results.plans") == query(DB, "select count(*) from latest.run") == [(0,)]
    monkeypatch.setenv("WIREPLAN_MAX_SET_ASIDE_SHARE", "0.5")
    warned = run(plant, "--json")
    assert json.loads(warned.stdout)["rejected"] == 1
    assert warned.stderr.startswith("Warning: set aside order C")
    assert "\x1b" not in stopped.stderr + warned.stderr


def test_the_draft_of_a_killed_run_is_cleared_but_not_that_of_a_live_one(run):
    Path("out").mkdir()
    for name, written in ((".plan.xlsx.123", 0), (".plan.xlsx.456", time.time() + 600), (".plan.xlsx.swp", 0)):
        Path("out", name).touch()
        os.utime(Path("out", name), (written, written))
    run(two_orders())
    assert {file.name for file in Path("out").glob(".*")} == {".plan.xlsx.456", ".plan.xlsx.swp"}


def test_a_mistyped_snapshot_leaves_nothing_behind(run):
    assert run("wek").exit_code == 2
    assert list(Path().iterdir()) == []


def test_a_plan_that_fails_its_audit_is_never_published(run, monkeypatch):
    tabulate = steps.tabulate.tabulate

    def all_at_once(*arguments):
        tables = tabulate(*arguments)
        return tables | {"results.plans": tables["results.plans"].with_columns(pl.col("start").min())}

    monkeypatch.setattr(steps.tabulate, "tabulate", all_at_once)
    result = run(two_orders())
    assert result.exit_code == 1
    assert result.stderr.startswith("Error: The plan failed its audit")
    assert query(DB, "select kind, (select count(*) from results.plans) from results.runs") == [("failed", 0)]
    assert not Path("out").exists()


def test_a_planners_pin_and_an_earlier_run_become_the_plan_in_force(run, monkeypatch):
    first_drawn = "select arg_min(order_id, start) from latest.operations"
    Path("mine.csv").write_text("order_id,stage,lot,machine_id,start,end,pinned\nB,1,1,M1,2026-11-09 06:00:00,,X\n")
    assert run(two_orders(), "--plan", "mine.csv", "--label", "mine").exit_code == 0
    assert query(DB, first_drawn) == [("B",)]
    monkeypatch.setenv("WIREPLAN_FREEZE_HOURS", "0.5")
    assert run(two_orders(), "--from-run", "mine").exit_code == 0
    assert query(DB, first_drawn) == [("B",)]
    assert query(DB, "select base_run_id from latest.run") == [(published(DB)[0],)]


def test_a_held_warehouse_costs_only_a_warning_and_one_command(run, wireplan):
    run(two_orders())
    with analyst(DB, read_only=False):
        result = run(two_orders(), "--out", "held", "--label", "kept")
        assert result.exit_code == 0
        assert "is open read-write in" in result.stderr
        assert Path("held/plan.csv").exists()
        newest = json.loads(wireplan("runs", "--json").stdout)["runs"][0]
        assert (newest["label"], newest["published"], newest["cost"]) == ("kept", False, 36)
    assert newest["run_id"] in wireplan("publish").stdout
    assert "Removed 1 run " in wireplan("prune", "--keep", 1).stdout
    assert [line.split()[:3] for line in wireplan("runs").stdout.splitlines()[1:]] == [
        [newest["run_id"], "plan", "kept"]
    ]


def test_an_id_that_a_spreadsheet_would_run_stays_in_the_csv_with_a_warning(run):
    result = run(two_orders().order("=cmd()", {"M1": 1, "B1": 1}).order("-5", {"M1": 1, "B1": 1}))
    assert "would run as a formula: =cmd(). Open plan.xlsx" in result.stderr
    assert {"=cmd()", "-5"} <= set(pl.read_csv("out/plan.csv")["order_id"])


def test_independent_searches_keep_the_best_of_their_seeds():
    plant = random_plant(3, orders=12, rules=(), iterations=30, sequential={"iterations": 0})
    tables = plant.tables()

    def cost(**changes):
        return plan_week(tables, plant.settings.model_copy(update=changes))["kpi.summary"]["cost"].item()

    alone = [cost(seed=seed) for seed in (0, 1, 2)]
    assert cost(seed=0, searches=3) == min(alone) < max(alone)


def test_the_demo_plans_a_synthetic_plant_without_a_warning(wireplan):
    result = wireplan("demo", "--scale", 0.03, "--iterations", 300, "--untracked", "--json")
    assert json.loads(result.stdout)["broken"] == 0
    assert "Warning" not in result.stderr
    assert query(DB, "select label, (select count(*) > 0 from clean.downtime) from latest.run") == [("demo", True)]
    assert result.stderr.endswith("wireplan board\n")
