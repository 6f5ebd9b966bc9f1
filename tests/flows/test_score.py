import json

import pytest
from support.reference import check_plan, reference
from support.tiny import Plant, plan


def written(path, *operations):
    plan(*operations).write_csv(path, datetime_format="%Y-%m-%d %H:%M:%S")
    return path


@pytest.fixture
def snapshot(tmp_path):
    """The plan in force ends A and B at 3 and 4, which costs 252. B is pinned, and so must go first from now on."""
    plant = Plant().drawer("M1").order("A", {"M1": 3}, route="draw", due=0).order("B", {"M1": 1}, route="draw", due=0)
    return plant.in_force("A", "M1", 0, 3, None).in_force("B", "M1", 3, 4, None, pinned=True).write(tmp_path / "week")


def test_the_reference_snapshot_scores_as_the_judge_says(wireplan):
    snapshot = reference("weeks/small")
    result = wireplan("score", snapshot, "--json")
    assert result.exit_code == 0
    assert json.loads(result.stdout).items() >= check_plan(snapshot, snapshot / "current_plan.csv").items()


def test_the_plan_in_force_is_not_held_to_its_own_pins(wireplan, snapshot):
    result = wireplan("score", snapshot)
    assert result.exit_code == 0
    assert "breaks no rule" in result.stdout


def test_an_edit_shows_its_change_in_cost(wireplan, snapshot, tmp_path):
    result = wireplan("score", snapshot, written(tmp_path / "plan.csv", ("B", "M1", 0, 1), ("A", "M1", 1, 4)))
    assert result.exit_code == 0
    assert ["total", "180.00", "252.00", "-72.00"] in [line.split() for line in result.stdout.splitlines()]


def test_a_plan_that_loses_says_where(wireplan, snapshot, tmp_path):
    result = wireplan("score", snapshot, written(tmp_path / "plan.csv", ("B", "M1", 0, 1), ("A", "M1", 2, 5)))
    assert "Worse than the ERP's plan on 2 of 8 measures: worst lateness, finish." in result.stdout
    assert "--goal balanced" in result.stdout


def test_a_current_plan_that_lacks_orders_is_not_compared_with(wireplan, tmp_path):
    plant = Plant().drawer("M1").order("A", {"M1": 1}, route="draw").order("B", {"M1": 1}, route="draw")
    snapshot = plant.in_force("A", "M1", 0, 1, None).write(tmp_path / "week")
    both = written(tmp_path / "plan.csv", ("A", "M1", 0, 1), ("B", "M1", 1, 2))

    assert wireplan("score", snapshot, both).stdout.count("ERP's plan") == 1
    assert json.loads(wireplan("score", snapshot, both, "--json").stdout)["cost_change"] == {"current_plan": None}


def test_a_broken_plan_still_has_a_cost(wireplan, snapshot, tmp_path):
    result = wireplan(
        "score", snapshot, written(tmp_path / "plan.csv", ("B", "M1", 0, 1), ("A", "M1", 0.5, 3.5)), "--json"
    )
    verdict = json.loads(result.stdout)
    assert result.exit_code == 1
    assert verdict["first_broken"] == [
        "Order A starts on M1 at 2026-11-09 06:30, before order B ends there at 2026-11-09 07:00."
    ]
    assert (verdict["cost"], verdict["cost_change"]) == (162, {"current_plan": -90})


@pytest.mark.parametrize(("confirmed", "exit_code"), [({}, 0), ({"lots": 3}, 1), ({"spool_type": "S"}, 1)])
def test_begun_work_is_split_as_the_scored_plan_says_unless_the_floor_does(wireplan, tmp_path, confirmed, exit_code):
    plant = Plant().spool("S", 1, 500).spool("T", 1, 500).drawer("M1").buncher("B1")
    plant.order("A", {"M1": 1, "B1": 6}, spool_count=3).begun("A", "M1", -5, -4).begun("A", "B1", -4, -1, **confirmed)
    snapshot = plant.in_force("A", "M1", -5, -4).in_force("A", "B1", -4, 2).write(tmp_path / "week")
    assert wireplan("score", snapshot, written(tmp_path / "plan.csv", ("A", "B1", 0, 3, "T"))).exit_code == exit_code


def test_the_listed_costs_add_up_to_the_total(wireplan, tmp_path):
    plant = Plant().drawer("M1", last_tinned=True).changeover("tinned", cost=70).order("A", {"M1": 1}, route="draw")
    lines = wireplan("score", plant.in_force("A", "M1", 0, 1, None).write(tmp_path / "week")).stdout.splitlines()
    assert [line.split() for line in lines[-2:]] == [["changeover_cost", "70.00"], ["total", "70.00"]]


def test_a_plan_is_retimed_only_on_request(wireplan, snapshot, tmp_path):
    by_day = tmp_path / "plan.csv"
    by_day.write_text("order_id,machine_id,start\nB,M1,2026-11-09\nA,M1,2026-11-09\n")
    assert wireplan("score", snapshot, by_day).exit_code == 1

    verdict = json.loads(wireplan("score", snapshot, by_day, "--retime", "--json").stdout)
    assert verdict.items() >= {"broken": 0, "cost": 180, "retimed": True, "added_orders": 0}.items()
    assert "This plan was retimed" in wireplan("score", snapshot, by_day, "--retime").stdout
    assert not json.loads(wireplan("score", snapshot, "--retime", "--json").stdout)["retimed"]


def test_no_plan_to_score_is_bad_usage(wireplan, snapshot):
    (snapshot / "current_plan.csv").unlink()
    result = wireplan("score", snapshot)
    assert result.exit_code == 2
    assert "Name a plan" in result.stderr
