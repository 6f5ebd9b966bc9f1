"""The plan in force and begun work, from the tables to the solver's arrays and back."""

import json
import subprocess
import sys

import polars as pl
import pytest
from support.reference import reference
from support.tiny import Plant, hours_of
from wireplan.schemas.settings import Settings
from wireplan.solver.core.measures import amounts_of, is_changed
from wireplan.solver.due_date import carry_on, plan_by_due_date
from wireplan.sql.database import RunDatabase
from wireplan.tasks.derive.feasibility import derive
from wireplan.tasks.extract import extract
from wireplan.tasks.in_force.carry_over import carry_over
from wireplan.tasks.in_force.plan_file import read_plan
from wireplan.tasks.solve.problem import frame_problem
from wireplan.tasks.solve.tabulate import plan_frame
from wireplan.tasks.validate import validate


class Carried:
    """A plant's plan in force, carried on."""

    def __init__(self, plant):
        self.tables = plant.tables()
        self.planning = planning = frame_problem(self.tables, plant.settings)
        self.plan = (
            carry_on(planning.problem, planning.in_force) if planning.in_force else plan_by_due_date(planning.problem)
        )
        rows = plan_frame(planning, self.plan)["order_id", "lot", "machine_id", "start", "end"].rows()
        self.rows = [(*row[:3], hours_of(row[3]), hours_of(row[4])) for row in rows]
        self.checks = sorted(self.tables["results.findings"].filter(table_name="current_plan")["check_name"])
        self.changed = [
            name
            for name, moved in zip(planning.order_ids, is_changed(planning.problem, self.plan), strict=True)
            if moved
        ]


def two_drawings(hours=4, available_from=None, **settings):
    plant = Plant(**settings).drawer("M1", available_from=available_from)
    return plant.order("A", {"M1": hours}, route="draw").order("B", {"M1": 4}, route="draw")


@pytest.mark.parametrize("available_from", [None, 2])
def test_running_work_goes_on_once_whatever_available_from_says(available_from):
    plant = two_drawings(10, available_from, on_schedule=True).in_force("A", "M1", -8, 2, pinned=True)
    assert Carried(plant.in_force("B", "M1", 2, 6)).rows == [("A", 1, "M1", 0, 2), ("B", 1, "M1", 2, 6)]


def test_running_work_has_no_changeover_and_leaves_its_machine_set_up():
    plant = Plant().drawer("M1", diameter_mm=0.5, changeover_hours=1).begun("A", "M1", -1, done_kg=50)
    carried = Carried(plant.order("A", {"M1": 4}, route="draw").order("B", {"M1": 4}, route="draw"))
    assert carried.rows == [("A", 1, "M1", 0, 2), ("B", 1, "M1", 2, 6)]
    assert amounts_of(carried.planning.problem, carried.plan).setup_mm == 0


def test_lots_are_numbered_after_the_begun_and_under_overlap_follow_the_running_drawing():
    plant = Plant(overlap=True).drawer("M1").buncher("B1").order("A", {"M1": 12, "B1": 4}, spool_count=4)
    plant.begun("A", "M1", -7, lots=4, spool_type="S").begun("A", "B1", -4, -3).begun("A", "B1", -0.5)
    # Three quarters are drawn after 9 of the 12 hours.
    assert [row[1:] for row in Carried(plant).rows] == [
        (1, "M1", 0, 5),
        (2, "B1", 0, 0.5),
        (3, "B1", 2, 3),
        (4, "B1", 5, 6),
    ]


def test_an_order_is_changed_once_the_floor_has_left_its_plan_but_keeps_the_rest():
    plant = Plant().buncher("B1").buncher("B2").buncher("B3")
    for turn, (name, ran_on) in enumerate([("As planned", "B1"), ("Elsewhere", "B3")]):
        plant.order(name, {"B1": 2, "B2": 4, "B3": 2}, route="bunch", spool_count=2, wip_spool_type="S")
        plant.in_force(name, "B1", turn - 5, turn - 4).in_force(name, "B2", 2 * turn, 2 * turn + 2)
        plant.begun(name, ran_on, -5, -4)
    carried = Carried(plant)
    assert carried.rows == [("As planned", 2, "B2", 0, 2), ("Elsewhere", 2, "B2", 2, 4)]
    assert carried.changed == ["Elsewhere"]


def test_stock_that_has_lost_its_finished_lot_keeps_the_pin_of_the_other():
    plant = Plant().buncher("B1").buncher("B2").order("A", {"B1": 5, "B2": 5}, route="bunch", wip_lots=1)
    carried = Carried(plant.in_force("A", "B1", -10, -5, pinned=True).in_force("A", "B2", 0, 5, pinned=True))
    assert (carried.rows, carried.checks, carried.changed) == ([("A", 1, "B2", 0, 5)], [], [])
    assert carried.tables["derived.pins"]["machine_id"].to_list() == ["B2"]


@pytest.mark.parametrize("stop", [-1, 2])
def test_frozen_work_leaves_a_machine_that_stops_for_good(stop):
    plant = Plant(freeze_hours=8).drawer("M1").drawer("M2").order("A", {"M1": 4, "M2": 1.5}, route="draw")
    plant.order("B", {"M1": 4, "M2": 1.5}, route="draw").down("M2", stop)
    carried = Carried(plant.in_force("A", "M2", 0, 1.5).in_force("B", "M2", 1.5, 3))
    assert ("B", "M1") in [(row[0], row[2]) for row in carried.rows]
    assert carried.checks == ["pin_released"] * (2 if stop < 0 else 1)


def test_a_pin_for_later_is_warned_of_and_a_fixed_start_lets_other_work_by():
    pinned = Carried(two_drawings().in_force("B", "M1", 0, 4).in_force("A", "M1", 72, 76, pinned=True))
    assert pinned.checks == ["pin_runs_early"]
    assert "fixed_start" in pinned.tables["derived.findings"]["remedy"].item()
    fixed = Carried(two_drawings().in_force("B", "M1", 0, 4).in_force("A", "M1", 72, 76, pinned=True, fixed_start=True))
    assert (fixed.rows, fixed.checks) == ([("B", 1, "M1", 0, 4), ("A", 1, "M1", 72, 76)], [])


def test_frozen_work_and_its_lots_give_way_to_a_fixed_start():
    plant = two_drawings(1, freeze_hours=24).buncher("B1").order("C", {"M1": 4, "B1": 1}).in_force("A", "M1", 0, 1)
    carried = Carried(
        plant.in_force("C", "M1", 1, 5).in_force("C", "B1", 5, 6).in_force("B", "M1", 2, 6, fixed_start=True)
    )
    assert carried.tables["derived.pins"]["order_id"].to_list() == ["A"]
    assert [(row[0], row[3]) for row in carried.rows] == [("A", 0), ("B", 2), ("C", 6), ("C", 10)]


def test_a_fixed_start_that_cannot_hold_is_released_with_a_warning():
    tables = two_drawings().drawer("M2").in_force("A", "M2", 5, 9, fixed_start=True).tables()
    assert tables["derived.fixed_starts"].is_empty()
    assert (
        tables["derived.findings"]["message"]
        .item()
        .startswith("the fixed start of order A's drawing on M2 is released")
    )


def test_a_fixed_start_that_the_floor_has_not_waited_for_is_released_with_a_warning():
    tables = two_drawings().in_force("A", "M1", 5, 9, fixed_start=True).begun("A", "M1", -1).tables()
    assert tables["derived.findings"]["message"].item().endswith("is released: it has begun already")


def test_an_order_that_is_set_aside_still_takes_up_the_machine_that_runs_it():
    plant = two_drawings().order("No buncher", {"M1": 4}).begun("No buncher", "M1", -1, lots=1, spool_type="S")
    assert Carried(plant).rows == [("A", 1, "M1", 3, 7), ("B", 1, "M1", 7, 11)]


def test_a_midweek_replan_measures_what_the_independent_judge_does(tmp_path):
    snapshot, monday = reference("weeks/tuesday"), reference("plans/week1-monday.csv")
    settings = Settings(inputs={"stale_after_days": 0})
    tables = RunDatabase(extract(str(snapshot), settings))
    tables |= validate(tables, settings)
    earlier = read_plan(monday, tables, settings).with_columns(plan=pl.lit("final"))
    run = {"results.runs": pl.DataFrame({"kind": ["plan"]}), "results.plans": earlier}
    tables |= carry_over(tables, run, settings)
    derive(tables, settings)
    planning = frame_problem(tables, settings)
    for plan in (carry_on(planning.problem, planning.in_force), plan_by_due_date(planning.problem)):
        plan_frame(planning, plan).write_csv(file := tmp_path / "plan.csv")
        command = [sys.executable, reference("check_plan.py"), snapshot, file, "--scorecard", "--against", monday]
        judged = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        ours = amounts_of(planning.problem, plan)._asdict()
        del ours["reassignment"], ours["changeover_cost"]
        assert {term: judged[term] for term in ours} == pytest.approx(ours, abs=1e-3)
