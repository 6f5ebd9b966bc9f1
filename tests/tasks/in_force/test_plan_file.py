"""The plan in force, and plans from files of their own."""

from datetime import datetime

import pytest
from support.forms import xlsx
from support.snapshots import CLEAN, edited, found, read, settings_with, write
from wireplan.schemas.errors import InputError
from wireplan.tasks.in_force.plan_file import read_plan, read_unedited_plan, with_plan_file
from wireplan.tasks.validate import enforce

HEADER = ["Machine id", "Start", "End", "Order id", "Customer", "Pinned"]
MONDAY, TUESDAY = datetime(2026, 11, 9, 13), datetime(2026, 11, 10, 13)


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    return read(write(tmp_path_factory.mktemp("snapshot")))


def test_the_rows_of_a_finished_order_just_drop_out(tmp_path):
    tables = read(write(tmp_path, **edited("current_plan", "0073,2,1,B2", "0012,2,1,B9")))
    assert (found(tables), tables["valid.current_plan"]["order_id"].to_list()) == ([], ["0071", "0071"])


@pytest.mark.parametrize(
    ("old", "new", "check"),
    [
        ("2,1,B1", "2,1,B9", "unknown_machine"),
        ("2,1,B1", "1,2,B1", "wrong_stage"),
        ("2,1,B1", "1,1,M1", "duplicate_key"),
        ("2026-11-10 13", "2026-11-08 13", "times_reversed"),
    ],
)
def test_a_faulty_row_costs_its_order_its_place_and_its_pin_but_stops_nothing(old, new, check, tmp_path):
    tables = read(write(tmp_path, **edited("current_plan", old, new)))
    assert tables["results.findings"]["check_name"].to_list() == ["operations_left_out", "pin_dropped", check]
    assert (tables["valid.current_plan"]["order_id"].to_list(), tables["valid.orders"].height) == (["0073"], 3)
    enforce(tables, settings_with())


def test_a_plan_of_none_of_the_orders_gets_a_warning(tmp_path):
    tables = read(write(tmp_path, current_plan=CLEAN["current_plan"].replace("007", "008")))
    assert found(tables) == [("warning", "plan_of_other_orders", "current_plan", None, None)]


def test_a_plan_to_be_scored_keeps_unknown_orders_and_machines(tables, tmp_path):
    (tmp_path / "mine.txt").write_text("order;machine;start;end\n71;M1;09.11.2026;10.11.2026\n9;X;09.11.2026;\n")
    plan = read_plan(tmp_path / "mine.txt", tables, settings_with())
    assert plan.select("order_id", "stage", "lot", "machine_id").rows() == [("0071", 1, 1, "M1"), ("9", None, 1, "X")]
    assert read_unedited_plan(tmp_path / "mine.txt", tables, settings_with()) is None


def test_a_workbooks_dispatch_sheets_are_one_plan(tables, tmp_path):
    sheets = {
        "Drawing": [HEADER, ["M1", MONDAY, None, "0071", "Acme", "yes"]],
        "Bunching": [HEADER, ["B2", TUESDAY, None, 71, "Acme", None], ["B1", MONDAY, TUESDAY, 71, "Acme", "no"]],
        "Unedited": [HEADER, ["M1", MONDAY, TUESDAY, "0072"]],
    }
    (path := tmp_path / "plan.xlsx").write_bytes(xlsx(sheets))
    plan = read_plan(path, tables, settings_with())
    assert plan.select("machine_id", "lot", "pinned").rows() == [("M1", 1, True), ("B2", 2, False), ("B1", 1, False)]
    assert read_unedited_plan(path, tables, settings_with())["order_id"].to_list() == ["0072"]
    assert with_plan_file(path, tables, settings_with())["in_force.plan"].equals(plan)


@pytest.mark.parametrize("reader", [read_plan, with_plan_file])
def test_an_unreadable_cell_of_a_chosen_plan_is_refused_with_its_sheet_and_row(reader, tables, tmp_path):
    sheets = {"Drawing": [HEADER], "Bunching": [HEADER, ["B1", "soon", TUESDAY, "0071"]]}
    (path := tmp_path / "plan.xlsx").write_bytes(xlsx(sheets))
    with pytest.raises(InputError, match=r"plan.xlsx\[Bunching\] line 2: start 'soon' is not a date"):
        reader(path, tables, settings_with())
