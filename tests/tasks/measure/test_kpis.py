"""The result tables and the KPIs of one plan, worked out by hand."""

import polars as pl
import pytest
from support.solving import NO_BOUNDS
from support.tiny import Plant, at, plan
from wireplan.schemas.inputs import empty
from wireplan.schemas.results.crews import CrewWork
from wireplan.schemas.results.goal import Goal, Limits
from wireplan.tasks.measure.kpis import measure

FINAL = [("A", "M1", 0, 5), ("A", "B1", 5, 7), ("A", "B2", 17, 19), ("B", "M1", 250, 252, None)]


@pytest.fixture(scope="module")
def measured():
    plant = Plant(weights={"reassignment": 7}).drawer("M1", diameter_mm=0.3, changeover_hours=1).drawer("M2")
    plant.buncher("B1", rollers=3).buncher("B2", "L2", portable_rollers=1, available_from=8).down("M1", 2, 4)
    product = {"wire_count": 19, "tinned": True, "spool_count": 4, "spool_kg": 500, "customer": "Ege Tel"}
    plant.order("A", {"M1": (2, 2), "M2": (2, 2), "B1": 4, "B2": 4}, due=15, priority=2, **product)
    plant.order("B", {"M1": 1}, route="draw", diameter_mm=0.25, due=300)
    plant.order("Unmakeable", {"M1": 1}).order("Faulty", {"M1": 1, "B1": 1}, spool_kg=-1)
    tables = plant.in_force("A", "M2", 0, 2).in_force("A", "B1", 2, 6).tables()
    searched = [("A", "M1", -6, -1), *FINAL[1:]]
    plans = {"constructive": FINAL[:1], "sequential": FINAL, "searched": searched, "final": FINAL}
    tables["results.plans"] = pl.concat(plan(*rows).with_columns(plan=pl.lit(name)) for name, rows in plans.items())
    tables |= NO_BOUNDS | {"results.crew_work": empty(CrewWork)}
    tables["results.bounds"] = pl.DataFrame({"method": ["alone", "lagrangian"], "lower_bound": [10.0, 2822.5]})
    goal = {"goal": "cost", "is_replan": False, "to_beat": "snapshot", "has_changeovers": True}
    goal |= {"is_retimed": False, "added_orders": 0}
    tables |= {"results.goal": pl.DataFrame([goal], empty(Goal).schema), "results.limits": empty(Limits)}
    measure(tables)
    return tables


def assert_row(frame, **expected):
    row = frame.row(0, named=True)
    assert frame.height == 1
    assert {column: row[column] for column in expected} == pytest.approx(expected)


def test_costs_by_term(measured):
    costs = measured["kpi.costs"]
    # 0.1 + 0.05 mm; one lot to L2; a spare roller and a portable one; 4 hours at priority 2; M1 instead of M2.
    assert costs.filter(plan="final")["cost"].to_list() == pytest.approx([1350, 1000, 3000, 288, 7, *[0] * 7])
    assert costs.filter(plan="erp")["cost"].to_list() == [0, 0, 1000, *[0] * 9]
    assert measured["kpi.totals"]["plan", "planned_orders"].rows() == [("erp", 1), ("sequential", 2), ("final", 2)]


def test_summary(measured):
    summary = measured["kpi.summary"]
    assert_row(summary, read_orders=4, planned_orders=2, set_aside_orders=2, late_orders=1, on_time_share=0.5)
    assert_row(summary, cost=5645, erp_cost=None, lower_bound=2822.5, gap_share=0.5)
    # One lot of a tonne waits half a day. Before the delay, both waited five hours more, counted from as_of.
    assert_row(summary, wip_tonne_days=0.5, saved_tonne_days=10 / 24, drawing_utilisation_share=3 / (166 + 168))
    assert summary["last_end"].item() == at(252)


def test_no_order_vanishes(measured):
    orders = measured["results.orders"]
    statuses = {"A": "late", "B": "on_time", "Faulty": "set_aside", "Unmakeable": "set_aside"}
    assert dict(orders["order_id", "status"].rows()) == statuses
    assert orders["set_aside_reason"].is_not_null().to_list() == [False, False, True, True]
    assert_row(orders.filter(order_id="A"), construction="19 x 0.2 mm tinned", lots=2, late_hours=4, cost=5195)


def test_operations_carry_what_the_floor_needs(measured):
    operations = measured["results.operations"].filter(order_id="A")
    assert_row(operations.filter(stage=1), changeover_hours=1, run_hours=2, paused_hours=2, transfer_spools=4)
    assert_row(operations.filter(machine_id="B1"), spools_to_carry=0, portable_rollers_to_fetch=0, roller_mismatch=1)
    moved = operations.filter(machine_id="B2")
    assert_row(moved, from_location="L1", spools_to_carry=2, portable_rollers_to_fetch=1, customer="Ege Tel")
    assert_row(moved, operation_kg=1000, transfer_spool_kg=500)


def test_setups_and_slack(measured):
    assert_row(measured["kpi.setups"].filter(plan="final"), setup_mm=0.15, first_10_days_setup_mm=0.1)
    # A is due at 15, and takes 4 hours to bunch in one lot or 1 hour in four. It is drawn by 5.
    before_annealing = measured["kpi.drawing_machines"].filter(plan="constructive", machine_id="M1")
    assert_row(before_annealing, operations=1, setup_mm=0.1, d_min_slack_hours=6, d_max_slack_hours=9)


def test_load(measured):
    assert_row(measured["kpi.machines"].filter(machine_id="M1"), busy_hours=5, week_busy_hours=3, week_up_hours=166)
    assert_row(measured["kpi.machines"].filter(machine_id="M2"), operations=0, utilisation_share=0)
    assert_row(measured["kpi.locations"].filter(location="L2"), moves=1, operation_kg=1000, utilisation_share=2 / 160)


def test_a_set_aside_order_keeps_what_can_be_read_of_it(measured):
    orders = measured["results.orders"].filter(status="set_aside")
    assert orders["order_id", "order_kg", "due"].rows() == [("Faulty", None, at(1000)), ("Unmakeable", 100, at(1000))]


def test_late_hours_add_up_over_operations_in_the_column_made_for_that(measured):
    operations = measured["results.operations"]
    assert (operations["late_hours"].sum(), operations["order_late_hours_once"].sum()) == (12, 4)
