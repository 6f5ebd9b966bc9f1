from datetime import datetime

import openpyxl
import polars as pl
import pytest
from support.planned import MARKUP
from support.tiny import at
from wireplan.tasks.report.dispatch import ROWS_A_PAGE, page_breaks


@pytest.fixture(scope="module")
def book(small_files):
    return openpyxl.load_workbook(small_files / "plan.xlsx")


def rows(sheet):
    header, *body = sheet.values
    return [dict(zip(header, row, strict=True)) for row in body]


def test_the_bunching_list_says_what_to_fetch_and_what_to_carry(book):
    first, second = rows(book["Bunching"])

    assert first.items() >= {"Machine id": "B1", "Order id": "007", "Start": at(2), "End": at(7)}.items()
    assert first.items() >= {"Construction": "19 x 0.2 mm", "Spool type": "S", "kg a spool": 50}.items()
    assert (first["Portable rollers to fetch"], first["Spools to carry"], first["Late hours"]) == (1, 0, 2)
    assert (second["Portable rollers to fetch"], second["Spools to carry"], second["Carry from"]) == (0, 1, "L1")


def test_the_drawing_list_is_by_location_machine_and_time(book):
    listed = [(row["Order id"], row["Spools to fill"], row["Spools to carry"]) for row in rows(book["Drawing"])]
    assert listed == [("007", 2, None), ("12", 1, "1 to L2"), ("=A1", None, None)]


def test_a_due_time_of_midnight_is_shown_as_the_day_that_it_ends(book):
    assert [row["Due"] for row in rows(book["Bunching"])] == [at(5), datetime(2026, 11, 10)]


def test_late_and_set_aside_orders_come_with_reasons(book):
    [late], [set_aside] = rows(book["Late orders"]), rows(book["Set aside"])

    assert (late["Order id"], late["No plan could avoid, h"]) == ("007", 2)
    assert late["Reason"] == "Late even with the plant to itself."
    assert set_aside["Order id"] == "99"
    assert "routing" in set_aside["Reason"]


def test_kpis_stand_beside_the_erps(book):
    kpis = {row["KPI"]: (row["This plan"], row["ERP's plan"]) for row in rows(book["KPIs"])}

    assert kpis["Orders late"] == (1, 2)
    assert kpis["Cost of lateness"] == (2 * 36, (4 + 10) * 36)


def test_users_text_stays_text(book):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]

    assert {MARKUP, "=A1", "@SUM(A1)", "<r>=1+1 & co</r>"} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}


def test_every_sheet_keeps_its_header_in_view_and_prints_one_page_wide(book):
    for sheet in book:
        assert sheet.freeze_panes in ("A2", "B2")
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert book["Drawing"].print_title_rows == "$1:$1"


def test_a_page_ends_rather_than_split_a_machine_or_mix_locations():
    machines = [("L1", "A", 10), ("L1", "B", 10), ("L1", "C", ROWS_A_PAGE - 19), ("L2", "D", 1)]
    listed = [(location, machine_id) for location, machine_id, count in machines for _ in range(count)]

    assert page_breaks(pl.DataFrame(listed, ["location", "machine_id"], orient="row")) == [21, ROWS_A_PAGE + 2]
