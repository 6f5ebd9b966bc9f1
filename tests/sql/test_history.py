"""What happened is stored once, is true to the floor, and outlasts the runs. Times are hours after the first run."""

import shutil
from datetime import date

import duckdb
import pytest
from support.mornings import four_morning_warehouse, four_mornings, in_hours, morning, plant_at
from support.planned import planned
from support.warehouse import id_of, query
from wireplan.flows.pipeline.record import describe_run
from wireplan.tasks.load import amend_run, load, prune
from wireplan.tasks.load.history import HISTORY_TABLES


@pytest.fixture
def runs():
    return four_mornings()


@pytest.fixture
def db(tmp_path):
    return shutil.copyfile(four_morning_warehouse(), tmp_path / "wireplan.duckdb")


def actuals(db, *but):
    with duckdb.connect(db, read_only=True) as connection:
        views = connection.sql("select view_name from duckdb_views() where schema_name = 'actuals'").fetchall()
        return {
            view: connection.sql(f"from actuals.{view} order by all").fetchall() for (view,) in views if view not in but
        }


def outcomes(db):
    return query(db, "from actuals.orders")


def again(run):
    return run | describe_run(run, morning(0).settings, "plan")


def test_only_what_the_snapshots_show_is_on_time(db):
    assert query(db, "select order_id, delivery, was_late from actuals.orders") == [
        ("Cancelled", "cancelled", None),
        ("Closed", "on_time", False),
        ("Cut short", "unknown", None),
        ("Kept", "on_time", False),
        ("Late", "late", True),
        ("Open", "pending", None),
        ("Vanished", "unknown", None),
    ]


def test_the_week_is_scored_beside_its_plan(db):
    orders = "due_orders, on_time_orders, late_orders, unknown_orders, cancelled_orders, late_hours, unconfirmed_orders"
    shares = "on_time_share, least_on_time_share, most_on_time_share, planned_on_time_share"
    work = "operations, setup_mm, moves, roller_mismatch, wip_tonne_days, planned_moves, planned_wip_tonne_days"
    (week,) = query(db, f"select week, [{orders}], [{shares}], [{work}] from actuals.weeks")
    assert week[:3] == (date(2026, 11, 9), [5, 2, 1, 2, 1, 4, 3], [None, 0.4, 0.8, 1])
    # From 0.2 to 0.3 mm and then to 0.25. Kept's tonne waits for half a day, is moved, and leaves a roller spare.
    assert week[3] == pytest.approx([4, 0.15, 1, 1, 0.5, 1, 0])


def test_a_machines_load_is_cut_at_midnight_and_leaves_out_its_stops(db):
    days = query(db, "select up_hours, busy_hours, planned_busy_hours from actuals.machine_days where stage = 2")
    assert [day[:2] for day in days] == [(17, 3), (24, 1), (24, 0), (6, 0)]
    assert sum(day[2] for day in days) == 4


def test_a_confirmation_that_every_export_repeats_is_stored_once(db):
    stored = "select order_id, first_as_of, last_as_of, routed_hours from history.confirmations order by all"
    assert in_hours(db, stored) == [
        ("Cut short", 24, 72, 4),
        ("Kept", 24, 72, 2),
        ("Kept", 24, 72, 4),
        ("Late", 48, 72, 4),
    ]
    assert query(db, "select count(*) from actuals.reports") == [(11,)]
    assert query(db, "select count(*) from history.stops") == [(1,)]


def test_pruning_and_withdrawing_past_plans_change_nothing(db, runs):
    before = actuals(db)
    amend_run(db, id_of(runs[0]), kind="withdrawn")
    assert actuals(db) == before
    assert prune(db, keep=1).height == 3
    assert actuals(db) == before


def test_withdrawing_the_newest_plan_keeps_what_its_snapshot_reported(db, runs):
    of_the_plan = ("plans", "matches", "adherence", "orders", "machine_days")
    before, facts = outcomes(db), actuals(db, *of_the_plan)
    amend_run(db, id_of(runs[-1]), kind="withdrawn")
    assert in_hours(db, "select as_of from actuals.plans") == [(0,), (24,), (48,)]
    assert actuals(db, *of_the_plan) == facts
    amend_run(db, id_of(runs[-1]), kind="plan")
    assert outcomes(db) == before


@pytest.mark.parametrize("hour", [72, 9000, -9000])
def test_a_withdrawn_snapshot_gives_way_to_another_for_its_moment_or_if_it_is_out_of_step(db, runs, hour):
    before = outcomes(db)
    load(wrong := planned(plant_at(hour, "C").begun("C", "M1", hour - 1)), db)
    assert outcomes(db) != before
    amend_run(db, id_of(wrong), kind="withdrawn")
    if hour == 9000:
        load(again(runs[-1]), db)
    assert outcomes(db) == before


def test_a_day_that_is_planned_late_takes_its_place(db, runs, tmp_path):
    load([runs[0], runs[1], runs[3]], other := tmp_path / "other.duckdb")
    load(again(runs[2]), other)
    facts = "select as_of, order_id, machine_id, actual_end from actuals.reports order by all"
    assert query(other, facts) == query(db, facts)
    assert outcomes(other) == outcomes(db)


def test_a_warehouse_with_no_history_gets_it_before_runs_go(db):
    before = outcomes(db)
    with duckdb.connect(db) as connection:
        for name in HISTORY_TABLES:
            connection.execute(f"delete from {name}")
    prune(db, keep=1)
    assert outcomes(db) == before
