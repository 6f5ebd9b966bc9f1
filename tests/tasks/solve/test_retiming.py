"""The plant's own plan, read as decisions and timed by our rules."""

from datetime import date

import polars as pl
import pytest
from support.planned import planned, quick_plant
from support.random_plant import random_plant
from support.tiny import Plant, hours_of
from wireplan.solver.due_date import plan_by_due_date
from wireplan.tasks.audit import audit
from wireplan.tasks.solve.goal import make_brief
from wireplan.tasks.solve.problem import frame_problem
from wireplan.tasks.solve.retiming import retime
from wireplan.tasks.solve.tabulate import plan_frame

MONDAY, TUESDAY = date(2026, 11, 9), date(2026, 11, 10)


def listing(plant, *rows):
    for order_id, machine_id, start in rows:
        plant.add("current_plan", order_id=order_id, machine_id=machine_id, start=start)
    return plant


def to_beat(plant):
    """Its operations, which break no rule, and how many orders were added; None if it was not retimed."""
    tables = plant.tables()
    brief = make_brief(tables, frame_problem(tables, plant.settings), plant.settings)
    plan, goal = brief.rivals["to_beat"], brief.tables["results.goal"].row(0, named=True)
    assert goal["to_beat"] == "snapshot"
    assert audit(tables, plan, plant.settings, with_pins=False).breaches == ()
    rows = plan.sort("stage", "machine_id", "start")["order_id", "machine_id", "start", "end"].rows()
    operations = [(order_id, machine_id, hours_of(start), hours_of(end)) for order_id, machine_id, start, end in rows]
    return operations, goal["added_orders"] if goal["is_retimed"] else None


def two_orders(plant=None):
    plant = (plant or Plant()).drawer("M1").drawer("M2")
    return plant.order("A", {"M1": 2}, route="draw", due=2).order("B", {"M1": 3, "M2": 1}, route="draw")


def test_a_plan_that_passes_the_audit_keeps_its_times():
    plant = two_orders().in_force("B", "M1", 1, 4, None).in_force("A", "M1", 7, 9, None)
    assert to_beat(plant) == ([("B", "M1", 1, 4), ("A", "M1", 7, 9)], None)


@pytest.mark.parametrize(("start", "timed"), [(MONDAY, 3), (1, 3), (4, 4), (TUESDAY, 18)])
def test_work_goes_by_start_and_then_by_row_and_not_before_its_start(start, timed):
    plant = listing(two_orders(), ("B", "M1", MONDAY), ("A", "M1", start))
    assert to_beat(plant) == ([("B", "M1", 0, 3), ("A", "M1", timed, timed + 2)], 0)


def test_work_for_today_is_not_taken_to_have_begun():
    for start, has_begun in ((MONDAY, False), (-1, True)):
        findings = listing(two_orders(), ("B", "M1", start)).tables()["results.findings"]
        assert ("no_progress" in findings["check_name"]) == has_begun


def test_a_spool_type_and_lots_are_filled_in():
    plant = Plant().spool("S", 1, 100).spool("T", 1, 500).drawer("M1").buncher("B1", takes="S").buncher("B2")
    plant.order("A", {"M1": 1, "B1": 9, "B2": 3}, spool_count=3)
    operations, added = to_beat(listing(plant, ("A", "M1", 0), ("A", "B1", 0), ("A", "B2", 0)))
    assert (operations[1:], added) == ([("A", "B1", 1, 4), ("A", "B2", 1, 2), ("A", "B2", 2, 3)], 0)


@pytest.mark.parametrize("rows", [[], [("A", "M2", 0)], [("A", "M1", 0), ("A", "M1", 1)]])
def test_an_order_that_it_lacks_or_misplaces_is_added(rows):
    assert to_beat(listing(two_orders(), *rows, ("B", "M1", 0))) == ([("B", "M1", 0, 3), ("A", "M1", 3, 5)], 1)


def test_an_order_that_its_machine_would_not_outlast_is_added():
    plant = listing(two_orders().down("M1", 4), ("A", "M1", 0), ("B", "M1", 0))
    assert to_beat(plant) == ([("A", "M1", 0, 2), ("B", "M2", 0, 1)], 1)


def test_begun_work_is_carried_on():
    plant = two_orders().in_force("A", "M1", -1, 1, None).in_force("B", "M1", 1, 4, None)
    assert to_beat(plant.begun("A", "M1", -1, done_kg=25)) == ([("A", "M1", 0, 1.5), ("B", "M1", 1.5, 4.5)], 0)


def test_a_bunchers_row_outlasts_the_lot_that_is_running():
    plant = Plant().drawer("M1").buncher("B1").buncher("B2").order("A", {"M1": 1, "B1": 4, "B2": 1}, spool_count=2)
    plant.begun("A", "M1", -2, -1).begun("A", "B1", -1, done_kg=50, lots=2)
    assert to_beat(listing(plant, ("A", "M1", -2), ("A", "B1", -1))) == ([("A", "B1", 0, 1), ("A", "B1", 1, 3)], 0)


def test_a_plan_with_no_ends_can_be_taken_to_be_on_schedule():
    plant = listing(two_orders(Plant(on_schedule=True)), ("A", "M1", -1), ("B", "M1", -1))
    assert to_beat(plant) == ([("A", "M1", 0, 1), ("B", "M1", 1, 4)], 0)


def test_its_pins_bind_only_the_new_plan():
    plant = listing(two_orders(), ("B", "M1", 0))
    plant.add("current_plan", order_id="A", machine_id="M1", start=1, pinned=True)
    assert to_beat(plant) == ([("B", "M1", 0, 3), ("A", "M1", 3, 5)], 0)


def test_a_balanced_run_is_held_to_the_retimed_plan():
    plant = quick_plant(goal="balanced").drawer("M1").buncher("B1").buncher("B2", "L2")
    plant.order("A", {"M1": 1, "B1": 11, "B2": 1}, due=2)
    card = planned(listing(plant, ("A", "M1", MONDAY), ("A", "B2", MONDAY)))["kpi.scorecard"]
    assert card.filter(term="moves")["amount", "to_beat_amount", "most"].row(0) == (1, 1, 1)
    assert not card["is_worse"].any()


@pytest.mark.parametrize("seed", range(4))
def test_any_plan_by_the_day_is_retimed_to_one_that_keeps_the_rules(seed):
    plant = random_plant(seed, orders=25)
    tables, settings = plant.tables(), plant.settings
    planning = frame_problem(tables, settings)
    exact = plan_frame(planning, plan_by_due_date(planning.problem))
    blank = {name: pl.lit(None, exact.schema[name]) for name in ("end", "spool_type")}
    rough = exact.with_columns(pl.col("start").dt.truncate("1d"), **blank)

    retimed = retime(tables, planning, rough, settings)
    verdict = audit(tables, retimed.plan, settings, with_pins=False)
    assert (verdict.breaches, retimed.added_orders) == ((), 0)
    assert retimed.amounts == pytest.approx(verdict.amounts, abs=1e-3)
