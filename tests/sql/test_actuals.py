"""Three mornings of a plant, with every figure worked out by hand. Times are hours after the first."""

import pytest
from support.mornings import as_kind, in_hours, plant_at
from support.planned import planned
from support.warehouse import documented_queries, query
from wireplan.tasks.load import load


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    # A is drawn 0-4 around a breakdown, and both lots run on B1. B goes to M2, C waits, D jumps it, and E vanishes.
    tuesday = plant_at(24, *"ABCD").down("M1", 1, 2).down("M1", 1.5, 2).begun("A", "M1", 0, 4, lots=2)
    tuesday.begun("A", "B1", 4, 8).begun("A", "B1", 22).begun("B", "M2", 2).begun("D", "M1", 9.5)
    # The ERP has dropped A's earlier rows, and corrected a start.
    wednesday = plant_at(48, *"BCD").begun("B", "M2", 3, 33).begun("D", "M1", 9.5)
    invented = plant_at(72, "C").begun("C", "M1", 50, 54)
    runs = [planned(plant_at(0, *"ABCDE")), planned(tuesday), planned(wednesday), planned(plant_at(0, "E"))]
    runs += [as_kind(invented, kind) for kind in ("scenario", "draft", "withdrawn", "failed")]
    db = tmp_path_factory.mktemp("actuals") / "wireplan.duckdb"
    assert load(runs, db) is None
    return db


def test_only_plans_that_were_in_force_count(db):
    assert in_hours(db, "select as_of, next_as_of from actuals.plans") == [(0, 24), (24, 48), (48, None)]
    assert query(
        db, "select count(*) from actuals.orders where first_as_of = (select min(as_of) from actuals.plans)"
    ) == [(5,)]


def test_each_operation_stands_once_beside_the_plan_in_force_when_it_began(db):
    columns = "order_id, machine_id, planned_machine_id, planned_start, actual_start, actual_end, end_delay_hours"
    assert in_hours(db, f"select {columns} from actuals.operations") == [
        ("A", "M1", "M1", 0, 0, 4, 2),
        ("B", "M2", "M1", 2, 3, 33, 28),
        ("A", "B1", "B1", 2, 4, 8, 2),
        ("D", "M1", "M1", 9, 9.5, None, None),
        ("A", "B1", "B2", 2, 22, None, None),
    ]


def test_two_lots_that_were_confirmed_with_one_start_count_once_each(tmp_path):
    tuesday = plant_at(24, *"AB").down("B1", 3, 4).begun("A", "M1", 0, 2, lots=2)
    tuesday.begun("A", "B1", 2, 7, done_kg=100, final=True).begun("A", "B1", 2, 11, done_kg=100, final=True)
    assert load([planned(plant_at(0, *"AB")), planned(tuesday)], db := tmp_path / "wireplan.duckdb") is None
    assert query(db, "select actual_hours from actuals.operations where stage = 2 order by all") == [(4,), (8,)]


def test_adherence_counts_the_starts_that_were_due(db):
    columns = "as_of, machine_id, planned_starts, kept_starts, punctual_starts, other_starts"
    assert in_hours(db, f"select {columns} from actuals.adherence") == [
        (0, "M1", 4, 2, 2, 0),
        (0, "M2", 0, 0, 0, 1),
        (0, "B1", 1, 1, 0, 1),
        (0, "B2", 1, 0, 0, 0),
    ]


def test_a_slow_machine_shows_and_a_breakdown_does_not_count_against_it(db):
    assert query(db, "select machine_id, routed_hours, actual_hours, actual_to_routed from actuals.machines") == [
        ("M1", 2, 3, 1.5),
        ("M2", 30, 30, 1),
        ("B1", 4, 4, 1),
    ]


def test_each_order_has_its_first_promise_and_its_outcome(db):
    columns = "order_id, day(first_promised_date), outcome, late_hours, was_late, broke_promise"
    assert query(db, f"select {columns} from actuals.orders") == [
        ("A", 9, "gone", None, True, True),
        ("B", 9, "done", 28, True, True),
        ("C", 9, "open", None, True, True),
        ("D", 11, "open", None, None, None),
        ("E", 9, "gone", None, None, None),
    ]


def test_an_order_that_has_left_the_snapshot_is_done_by_its_last_confirmations(tmp_path):
    monday = plant_at(0, *"AB").order("007", {"M2": 1}, route="draw")
    tuesday = plant_at(24, "C").begun("A", "M1", 0, 2).begun("A", "B1", 2, 7).begun("7", "M2", 0, 2)
    wednesday = plant_at(48, "C").begun("A", "B1", 2, 7).begun("A", "B2", 3, 9).begun("never planned", "M1", 3, 4)
    for runs, outcomes in (([monday, tuesday], ["done", "gone"]), ([wednesday], ["done", "done"])):
        load([planned(plant) for plant in runs], db := tmp_path / "wireplan.duckdb")
        assert query(db, "select list(outcome order by order_id)[:2] from actuals.orders") == [(outcomes,)]
    assert in_hours(db, "select actual_end, late_hours from actuals.orders where order_id = 'A'") == [(9, 3)]
    assert query(db, "select machine_id, routed_hours, actual_hours from actuals.machines") == [
        ("M1", 2, 2),
        ("M2", 1, 2),
        ("B1", 4, 5),
        ("B2", 4, 6),
    ]


def test_the_documented_queries_have_answers(db):
    queries = [sql for sql in documented_queries("querying.md") if "actuals." in sql]
    assert queries
    assert all(query(db, sql) for sql in queries)
