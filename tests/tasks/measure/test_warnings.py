"""A plan that does not do all that it was asked to says so."""

from tempfile import TemporaryDirectory

import polars as pl
from support.planned import planned, quick_plant
from wireplan.flows.pipeline.planning import plan_week, read_snapshot
from wireplan.tasks.in_force.carry_over import carry_over
from wireplan.tasks.measure.warnings import plan_warnings


def one_order(**settings):
    return quick_plant(**settings).drawer("M1").order("A", {"M1": 5}, route="draw", due=2)


def test_a_plan_that_meets_its_aims_has_no_warning():
    assert plan_warnings(planned(one_order(limits={"late_hours": 3}))) == []


def test_a_limit_that_no_plan_can_meet():
    assert plan_warnings(planned(one_order(limits={"late_hours": 1}))) == [
        "The plan has 3.0 of late_hours, above the limit of 1.0; no plan can meet that, since none has less than 3.0. "
        "Raise late_hours under [limits]."
    ]


def test_limits_that_could_each_be_met_alone():
    plant = quick_plant(limits={"late_orders": 0, "moves": 0}).drawer("M1").buncher("B1").buncher("B2", "L2")
    (warning,) = plan_warnings(planned(plant.order("A", {"M1": 1, "B1": 9, "B2": 1}, due=3)))
    assert "above the limit of 0; this is the nearest plan found" in warning


def test_an_order_that_must_be_on_time_and_is_not():
    plant = one_order()
    plant.rows["orders"][0]["must_be_on_time"] = True
    (warning,) = plan_warnings(planned(plant))
    assert warning.startswith("Order A must be on time, but ends 3.0 h late. Late even with the plant to itself.")


def test_an_order_that_its_own_fixed_start_makes_late():
    plant = quick_plant().drawer("M1").order("A", {"M1": 1}, route="draw", due=2, must_be_on_time=True)
    (warning,) = plan_warnings(planned(plant.in_force("A", "M1", 5, 6, None, fixed_start=True)))
    assert warning.endswith("Clear its fixed start, or agree a later due date.")


def test_two_fixed_lots_that_wait_for_their_wire_both_keep_their_mark():
    plant = quick_plant().spool("S", 50, 100).drawer("M1").buncher("B1").order("A", {"M1": 6, "B1": 4}, spool_count=2)
    plant.in_force("A", "M1", 0, 6).in_force("A", "B1", 2, 4, fixed_start=True)
    lots = planned(plant.in_force("A", "B1", 4, 6, fixed_start=True))["results.operations"].filter(stage=2)
    assert lots["fixed_start"].to_list() == [True, True]


def test_a_fixed_start_in_a_stop():
    plant = one_order().down("M1", 1, 4).in_force("A", "M1", 2, 7, None, fixed_start=True)
    assert plan_warnings(planned(plant)) == [
        "Order A is fixed to start on M1 at 2026-11-09 08:00, but the machine is down; it starts at 2026-11-09 10:00. "
        "Fix it at that time, or clear fixed_start."
    ]


def test_hours_that_are_all_seconds_show_in_the_plan():
    plant = quick_plant().drawer("M1").order("A", {"M1": 16_200}, route="draw").order("B", {"M1": 10_800}, route="draw")
    (warning,) = plan_warnings(planned(plant))
    assert "is not done until 2029, over two years late. Check the units" in warning


def test_a_search_that_made_no_move():
    (warning,) = plan_warnings(planned(one_order(iterations=None, seconds=0)))
    assert warning.startswith("The search made no move")


def test_a_replan_that_falls_back_on_the_due_date_rule_says_so():
    plant = quick_plant(iterations=0).drawer("M0").drawer("M1")
    for number in range(10):
        plant.order(f"O{number}", {"M0": 50, "M1": 1}, route="draw", due=number + 1)
    tables = planned(plant)
    slowly = tables["results.plans"].filter(plan="final").with_columns(machine_id=pl.lit("M0"))
    with TemporaryDirectory() as folder:
        tables, earlier = read_snapshot(str(plant.write(folder)), plant.settings), dict(tables)
    tables |= carry_over(tables, earlier | {"results.plans": slowly}, plant.settings)
    (warning,) = plan_warnings(plan_week(tables, plant.settings))
    assert warning.startswith("The plan in force was given up for the due-date rule's")
