"""The planner's word: typed into the workbook, carried from run to run, and taken back."""

from datetime import timedelta

import polars as pl
import pytest
from support.forms import xlsx
from support.tiny import Plant, at, hours_of, plan
from wireplan.schemas.edits import LiftStop, taking_back
from wireplan.schemas.errors import InputError
from wireplan.sql.database import RunDatabase
from wireplan.tasks.audit import audit
from wireplan.tasks.derive.feasibility import derive
from wireplan.tasks.in_force.carry_over import carry_over
from wireplan.tasks.in_force.edits import snapshot_orders, with_edits
from wireplan.tasks.in_force.plan_file import read_plan, with_plan_file

SECONDS = timedelta(seconds=36)
OPERATIONS = ["Order id", "Machine id", "Start", "End", "Pinned", "Fixed start"]
ORDERS = ["Order id", "Due", "Priority", "Must be on time"]
A, B = ["A", "M1", at(0), at(1) + SECONDS], ["B", "M2", at(0), at(1) + SECONDS]
SNAPSHOT = [["A", at(20), 1], ["B", at(30), 1]]


def plant(due=20, **settings):
    made = Plant(**settings).drawer("M1").drawer("M2").order("A", {"M1": 1.01, "M2": 1.01}, route="draw", due=due)
    return made.order("B", {"M1": 1.01, "M2": 1.01}, route="draw", due=30)


@pytest.fixture(scope="module")
def snapshot():
    return plant().tables()


@pytest.fixture
def workbook(tmp_path):
    def write(operations=(A, B), orders=SNAPSHOT, unedited=(A, B)):
        sheets = {"Drawing": [OPERATIONS, *operations], "Unedited": [OPERATIONS, *unedited]}
        sheets |= {"Orders": [ORDERS, *orders], "Snapshot orders": [ORDERS, *SNAPSHOT]}
        (path := tmp_path / "plan.xlsx").write_bytes(xlsx(sheets))
        return path

    return write


def adopted(tables, path, **settings):
    tables = RunDatabase(dict(tables))
    tables |= with_plan_file(path, tables, plant(**settings).settings)
    derive(tables, plant(**settings).settings)
    return tables


def replanned(tables, earlier):
    tables, final = (
        RunDatabase(dict(tables)),
        plan(("A", "M1", 0, 1), ("B", "M2", 5.5, 6.5)).with_columns(plan=pl.lit("final")),
    )
    run = {"results.runs": pl.DataFrame({"kind": ["plan"]}), "results.plans": final}
    tables |= carry_over(tables, run | {"results.edits": earlier["results.edits"]}, plant().settings)
    derive(tables, plant().settings)
    return tables


def word(tables):
    due, priority, must = tables["clean.orders"].filter(order_id="A")["due", "priority", "must_be_on_time"].row(0)
    return hours_of(due), priority, must, [hours_of(start) for start in tables["derived.fixed_starts"]["start"]]


@pytest.fixture
def edited(snapshot, workbook):
    return adopted(
        snapshot, workbook([A, ["B", "M2", at(5), None, None, "yes"]], [["A", at(3), 5, "yes"], SNAPSHOT[1]])
    )


def test_edits_last_through_replans(snapshot, edited):
    assert word(edited) == (3, 5, True, [5])
    assert snapshot_orders(edited).equals(snapshot["clean.orders"])
    assert word(replanned(snapshot, replanned(snapshot, edited))) == (3, 5, True, [5])


def test_clearing_a_cell_takes_its_edit_back(snapshot, edited, workbook):
    fixed = ["B", "M2", at(5), at(6) + SECONDS, None, "yes"]
    tables = adopted(replanned(snapshot, edited), workbook([A, fixed[:4]], [["A", None, 5], SNAPSHOT[1]], [A, fixed]))
    assert word(tables) == (20, 5, False, [])
    assert tables["clean.edits"]["column_name"].to_list() == ["priority"]


def test_a_later_change_in_the_snapshot_wins_with_a_warning(edited):
    tables = replanned(plant(due=40).tables(), edited)
    assert word(tables) == (40, 5, True, [5])
    assert tables["results.findings"].filter(table_name="orders")["check_name", "column_name"].rows() == [
        ("edit_overruled", "due")
    ]


def test_edits_end_with_the_work_that_they_were_for(edited):
    tables = replanned(plant().begun("A", "M1", -2, -1).begun("B", "M2", -0.5).tables(), edited)
    assert tables["clean.edits"].is_empty()


def test_a_pin_and_a_move_last_until_their_operations_begin(snapshot, workbook):
    edited = adopted(snapshot, workbook([[*A, "yes"], ["B", "M2", at(5), None]]))
    waiting, begun = replanned(snapshot, edited), replanned(plant().begun("A", "M1", -0.5).tables(), edited)

    assert waiting["derived.pins"]["order_id"].to_list() == ["A"]
    assert waiting["derived.routings"].filter(order_id="B")["machine_id"].to_list() == ["M2"]
    assert begun["results.edits"]["verb", "order_id"].rows() == [("move", "B")]


def test_a_moved_order_is_not_held_back_for_being_early(workbook):
    tables = plant(max_early_days=0).tables()
    moved = adopted(tables, workbook([A, ["B", "M1", at(2), None]]), max_early_days=0)
    assert [sorted(each["derived.releases"]["order_id"]) for each in (tables, moved)] == [["A", "B"], ["A"]]


def test_an_edit_that_cannot_be_read_names_its_cell(snapshot, workbook):
    with pytest.raises(InputError, match=r"plan.xlsx\[Orders\] line 2: priority '-1' must be at least 0"):
        adopted(snapshot, workbook(orders=[["A", at(20), -1]]))


def test_a_file_that_gives_only_todays_date_starts_at_as_of(snapshot, tmp_path):
    (path := tmp_path / "plan.csv").write_text(f"order_id,machine_id,start\nA,M1,{at(0).date()}\n")
    assert adopted(snapshot, path)["in_force.plan"]["start"].to_list() == [at(0)]


def test_a_lifted_stop_stays_lifted_but_a_later_breakdown_holds():
    lifted = (tables := plant().down("M1", 2, 40).tables()) | with_edits(tables, [LiftStop(machine_id="M1")])
    later = replanned(
        plant().down("M1", 2, 40).down("M1", 10, 14).tables(), {"results.edits": lifted["in_force.edits"]}
    )

    assert later["clean.downtime"]["start", "end"].rows() == [(at(10), at(14))]
    undone = with_edits(lifted, [taking_back(LiftStop(machine_id="M1"))])
    assert undone["clean.downtime"]["start", "end"].rows() == [(at(2), at(40))]


def test_a_typed_start_that_is_not_fixed_gets_a_warning(snapshot, workbook):
    findings = adopted(snapshot, workbook([A, ["B", "M2", at(48), None]]))["results.findings"].drop_nulls("order_id")
    assert findings["check_name", "order_id", "line"].rows() == [("start_not_kept", "B", 3)]


def test_times_typed_as_they_are_shown_break_no_rule(snapshot, workbook):
    # A is shown to end at 07:00, but takes 36 seconds more. So does B.
    typed = read_plan(workbook([A, ["B", "M1", at(1), at(2)]]), snapshot, plant().settings)
    assert typed["start", "end"].row(1) == (at(1) + SECONDS, at(2) + 2 * SECONDS)
    assert not audit(snapshot, typed, plant().settings).breaches
    too_early = read_plan(workbook([A, ["B", "M1", at(0.95), at(1.95)]]), snapshot, plant().settings)
    assert audit(snapshot, too_early, plant().settings).breaches


def test_a_time_typed_without_its_year_is_in_the_nearest(snapshot, workbook):
    path = workbook([A, ["B", "M2", "Mon 09 Nov 11:00", None, None, "yes"]], [["A", "Sat 2 Jan", 1], SNAPSHOT[1]])
    assert word(adopted(snapshot, path)) == (55 * 24 - 6, 1, False, [5])


def test_frozen_work_that_the_workbook_shows_as_pinned_gives_way_to_a_fixed_start(snapshot, workbook):
    frozen = [*A, "yes"]
    path = workbook([frozen, ["B", "M1", at(0.5), None, None, "yes"]], unedited=[frozen, B])
    assert adopted(snapshot, path, freeze_hours=8)["derived.pins"].is_empty()


def test_a_plan_file_keeps_the_snapshots_pins_unless_it_takes_them_back(workbook):
    pinned = plant().in_force("A", "M1", 0, 1, pinned=True).tables()
    tables = adopted(pinned, workbook())
    assert tables["derived.pins"]["order_id"].to_list() == ["A"]
    assert tables["clean.snapshot_plan"].equals(pinned["clean.current_plan"])
    assert adopted(pinned, workbook(unedited=[[*A, "yes"], B]))["derived.pins"].is_empty()
