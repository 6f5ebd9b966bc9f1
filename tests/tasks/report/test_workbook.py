from datetime import datetime

import openpyxl
import polars as pl
import pytest
from python_calamine import CalamineWorkbook
from support.planned import MARKUP
from support.tiny import at
from wireplan.tasks.report.dispatch import LINES_A_PAGE, page_breaks
from wireplan.tasks.report.sheet import PAGE_WIDTH, Column, Sheets
from xlsxwriter import Workbook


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


def test_both_lists_say_what_the_customer_gets(book):
    made = {
        "Strands × wires in each": "1 × 10 + 1 × 9",
        "Order, kg": 100,
        "Customer spools": 1,
        "kg a customer spool": 100,
    }
    assert rows(book["Drawing"])[0].items() >= made.items()
    assert rows(book["Bunching"])[0].items() >= made.items()


def test_running_work_fixed_starts_changeovers_and_transport_are_listed(midweek_files, book):
    midweek = openpyxl.load_workbook(midweek_files / "plan.xlsx")
    running, fixed = rows(midweek["Drawing"])

    assert running.items() >= {"Order id": "R", "Running": "yes", "kg left": 75, "Fixed start": None}.items()
    assert fixed.items() >= {"Fixed start": "yes", "kg left": None, "Change-over, h": 1, "Changeover cost": 70}.items()
    assert fixed["Changeover for"] == "tinned to plain"
    assert rows(midweek["Bunching"])[0]["Send by"] == at(8)
    assert [each["Drawing"].column_dimensions["Q"].hidden for each in (midweek, book)] == [False, True]
    assert ["yyyy" in each["Orders"]["C2"].number_format for each in (midweek, book)] == [True, False]


def test_the_first_sheet_is_the_scorecard(book):
    assert book.active.title == "Scorecard"
    assert rows(book.active)[0].items() >= {"Measure": "Orders late", "This plan": 1, "ERP's plan": 2}.items()


def test_sales_finds_every_finish_date_and_the_floor_every_change(book):
    dates = [(row["Order id"], row["Done"], row["Outlook"]) for row in rows(book["Orders"])]
    assert dates == [
        ("007", at(7), "Late"),
        ("12", at(7), "On time"),
        ("=A1", at(6), "On time"),
        ("99", None, "Set aside"),
    ]
    changes = [(row["Order id"], row["Change"], row["Done, before"]) for row in rows(book["Changes"])]
    assert changes == [("007", "Goes ahead of other work", at(9)), ("12", "Other times", at(52))]
    assert [row["Order of work"] for row in rows(book["Changes"])] == ["Ahead of 12 on M1", None]


def test_any_text_survives_the_workbook(tmp_path):
    texts = ["a\x01b", "_x0041_", " padded ", "two\nlines", "]]>&<", "=1+1", "{=1}", "<r>&</r>"]
    with Workbook(tmp_path / "book.xlsx") as book:
        Sheets(book, "", at(0)).add_table("Texts", pl.DataFrame({"text": texts}), [Column("text", 9)])

    assert CalamineWorkbook.from_path(tmp_path / "book.xlsx").get_sheet_by_index(0).to_python()[1:] == [
        [text] for text in texts
    ]
    assert openpyxl.load_workbook(tmp_path / "book.xlsx", read_only=True).active.max_row == len(texts) + 1


def test_the_drawing_list_is_by_location_machine_and_time(book):
    listed = [(row["Order id"], row["Spools to fill"], row["Spools to carry"]) for row in rows(book["Drawing"])]
    assert listed == [("007", 2, None), ("12", 1, "1 to L2"), ("=A1", None, None)]


def test_a_due_time_of_midnight_is_shown_as_the_day_that_it_ends(book):
    assert [row["Due"] for row in rows(book["Bunching"])] == [at(5), datetime(2026, 11, 10)]


def test_late_and_set_aside_orders_come_with_reasons(book):
    [late], [set_aside] = rows(book["Late orders"]), rows(book["Set aside"])

    assert (late["Order id"], late["No plan could avoid, h"]) == ("007", 2)
    assert rows(book["Orders"])[0]["Cause of delay"] == late["Reason"]
    assert late["Reason"] == "Late even with the plant to itself. B1 is stopped for 1.0 h, from Mon 9 Nov 09:00."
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


def test_every_sheet_keeps_its_header_in_view_and_is_fitted_to_the_paper(book):
    for sheet in book:
        assert sheet.freeze_panes in ("A2", "B2")
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert book["Drawing"].print_title_rows == "$1:$1"


def test_a_page_ends_rather_than_split_a_machine_or_mix_locations():
    listed = [("L1", "A", 5), ("L1", "A", 5), ("L1", "B", 10), ("L1", "C", LINES_A_PAGE - 19), ("L2", "D", 1)]

    assert page_breaks(pl.DataFrame(listed, ["location", "machine_id", "lines"], orient="row")) == [4, 5]


def test_what_is_printed_of_a_list_is_narrow_enough_to_read_and_a_wide_table_takes_more_pages(book):
    for sheet in (book["Drawing"], book["Bunching"]):
        [titles, *_] = sheet[sheet.print_area.split("!")[1].replace("$", "")]
        assert {"Article", "Makes", "Spool type", "Changeover and notes"} < {cell.value for cell in titles}
        assert "Order, kg" not in {cell.value for cell in titles}
        widths = sheet.column_dimensions.values()
        assert sum(each.width * (each.max - each.min + 1) for each in widths if each.max <= len(titles)) < PAGE_WIDTH
    assert (book["Changes"].page_setup.fitToWidth, book["Changes"].print_title_cols) == (2, "$A:$A")
