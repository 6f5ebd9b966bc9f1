"""Workbooks that are not what they show."""

import io
import zipfile
from datetime import datetime

import pytest
import xlsxwriter
import xlwt
from support import forms
from support.snapshots import found, read, write
from wireplan.schemas.errors import InputError

ROUTINGS = [["order_id", "machine_id", "hours"], *(["0071", machine, 3] for machine in ("M1", "B1", "B2"))]
STOPS = [["machine_id", "start", "start time", "end"], ["B1", 44873, 0.25, 44873.75]]
ORDERS = ["order_id", "diameter_mm", "spool_count", "spool_kg", "due"]


def xlsx(rows, change=lambda book, sheet: None, **options):
    with xlsxwriter.Workbook(out := io.BytesIO(), options) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 1, row)
        change(book, sheet)
    return out.getvalue()


def xls(rows, change):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for at, cell in enumerate(row, 1):
            sheet.write(number, at, cell)
    change(book, sheet)
    book.save(out := io.BytesIO())
    return out.getvalue()


def rewritten(workbook, old, new):
    with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(out := io.BytesIO(), "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return out.getvalue()


HIDDEN_ROWS = {
    "xlsx": xlsx(ROUTINGS, lambda _, sheet: [sheet.set_row(row, options={"hidden": True}) for row in (2, 3, 9)]),
    "xls": xls(ROUTINGS, lambda _, sheet: [setattr(sheet.row(row), "hidden", True) for row in (2, 3)]),
    "ods": rewritten(
        forms.ods({"Sheet1": [ROUTINGS[0], ROUTINGS[1], *([*row, None] for row in ROUTINGS[2:])]}),
        b'<table:table-row><table:table-cell office:value-type="string"><text:p>0071</text:p></table:table-cell>'
        b'<table:table-cell office:value-type="string"><text:p>B',
        b'<table:table-row table:visibility="filter">'
        b'<table:table-cell office:value-type="string"><text:p>0071</text:p></table:table-cell>'
        b'<table:table-cell office:value-type="string"><text:p>B',
    ),
    "html": "<table>{}</table>".format(
        "".join(
            f"""<tr style="{"display:none" * (at > 1)}">{"".join(f"<td>{cell}</td>" for cell in row)}</tr>"""
            for at, row in enumerate(ROUTINGS)
        )
    ),
}


@pytest.mark.parametrize("form", HIDDEN_ROWS)
def test_hidden_rows_are_read_with_a_warning_that_gives_their_lines(form, tmp_path):
    tables = read(write(tmp_path, routings=HIDDEN_ROWS[form]))
    assert (tables["valid.routings"].height, found(tables)) == (3, [("warning", "hidden_rows", "routings", 3, None)])
    assert tables["results.findings"]["message"].item().endswith("lines 3–4")


@pytest.mark.parametrize(
    ("column", "findings"), [(3, [("warning", "hidden_column", "routings", None, "hours")]), (4, [])]
)
def test_a_hidden_column_matters_only_if_it_is_read(column, findings, tmp_path):
    rows = [[*row, "note"] for row in ROUTINGS]
    sheet = xlsx(rows, lambda _, sheet: sheet.set_column(column, column, options={"hidden": True}))
    assert found(read(write(tmp_path, routings=sheet))) == findings


def test_a_hidden_sheet_is_read_with_a_warning(tmp_path):
    sheet = xlsx(ROUTINGS, lambda book, sheet: (book.add_worksheet().activate(), sheet.hide()))
    assert found(read(write(tmp_path, routings=sheet))) == [("warning", "hidden_sheet", "routings", None, None)]


def with_formula(result):
    rows = [["attribute", "hours"], ["tinned", 1]]
    return xlsx(rows, lambda _, sheet: sheet.write_formula("C2", "=90/60", value=result))


@pytest.mark.parametrize(
    ("workbook", "finding"),
    [
        (with_formula(""), ("error", "uncalculated_formula")),
        (rewritten(with_formula("x"), b"<v>x</v>", b""), ("error", "uncalculated_formula")),
        (with_formula(0), ("warning", "stale_formula")),
        (rewritten(with_formula(2), b'fullCalcOnLoad="1"', b'calcCompleted="0"'), ("warning", "stale_formula")),
        (
            xls([["attribute", "hours"], ["tinned"]], lambda _, sheet: sheet.write(1, 2, xlwt.Formula("90/60"))),
            ("warning", "stale_formula"),
        ),
        (
            rewritten(
                forms.ods({"Sheet1": [["attribute", "hours"], ["tinned", None]]}),
                b"<table:table-cell>",
                b'<table:table-cell table:formula="of:=90/60">',
            ),
            ("error", "uncalculated_formula"),
        ),
    ],
    ids=range(6),
)
def test_a_formula_that_was_not_calculated_is_reported(workbook, finding, tmp_path):
    tables = read(write(tmp_path, changeovers=workbook))
    assert found(tables) == [(*finding, "changeovers", 2, "hours")]
    assert tables["results.findings"]["remedy"].item().startswith("Open it in Excel and save it")


@pytest.mark.parametrize(
    ("workbook", "hours"),
    [
        (with_formula(1.5), 1.5),
        (rewritten(with_formula(0), b' fullCalcOnLoad="1"', b""), 0),
        (rewritten(with_formula("x"), b"<v>x</v>", b"<v></v>"), 0),
    ],
    ids=["stored", "zero from Excel", "empty text"],
)
def test_a_calculated_formula_is_its_result(workbook, hours, tmp_path):
    tables = read(write(tmp_path, changeovers=workbook))
    assert (found(tables), tables["clean.changeovers"]["hours"].item()) == ([], hours)


@pytest.mark.parametrize(
    "workbook",
    [xlsx(STOPS, date_1904=True), xls(STOPS, lambda book, _: setattr(book, "dates_1904", True))],
    ids=["xlsx", "xls"],
)
def test_day_numbers_count_from_the_workbooks_own_epoch(workbook, tmp_path):
    stops = read(write(tmp_path, downtime=workbook))["clean.downtime"]
    assert stops["start", "end"].rows() == [(datetime(2026, 11, 9, 6), datetime(2026, 11, 9, 18))]


@pytest.mark.parametrize("date_1904", [False, True])
@pytest.mark.parametrize("number_format", ["h:mm", "[h]:mm:ss"])
def test_a_time_cell_is_a_duration(number_format, date_1904, tmp_path):
    def write_hours(book, sheet):
        sheet.write_column("D2", [4.5 / 24, 1, 1.25], book.add_format({"num_format": number_format}))

    tables = read(write(tmp_path, routings=xlsx(ROUTINGS, write_hours, date_1904=date_1904)))
    assert (tables["valid.routings"]["hours"].to_list(), found(tables)) == ([4.5, 24, 30], [])


def test_a_unit_merged_across_columns_holds_for_each(tmp_path):
    rows = [[], ["spool_type", "min_kg", "max_kg"], [400, 0.015, 0.45], [630, 0.25, 1.5]]
    tables = read(write(tmp_path, spool_types=xlsx(rows, lambda _, sheet: sheet.merge_range("C1:D1", "tonnes"))))
    assert tables["clean.spool_types"]["min_kg", "max_kg"].rows() == [(15, 450), (250, 1500)]


@pytest.mark.parametrize(
    ("dues", "is_doubted"),
    [
        ([datetime(2026, 12, 11), "13/11/2026"], True),
        ([datetime(2026, 12, 11), "11/13/2026"], True),
        ([datetime(2026, 11, 11), "13/11/2026"], False),
        ([datetime(2026, 12, 11), datetime(2026, 11, 20), "13/11/2026"], False),
        ([datetime(2026, 12, 11), "2026-11-13"], False),
    ],
)
def test_real_dates_among_text_that_excel_could_not_read_are_doubted(dues, is_doubted, tmp_path):
    rows = [ORDERS, *([f"007{at}", 0.2, 1, 100, due] for at, due in enumerate(dues, 1))]
    findings = found(read(write(tmp_path, orders=forms.xlsx({"Sheet1": rows}))))
    assert (("warning", "swapped_dates", "orders", 2, "due") in findings) == is_doubted


@pytest.mark.parametrize("given", ["", "plant.xlsx"])
def test_an_empty_workbook_is_called_empty(given, tmp_path):
    (tmp_path / "plant.xlsx").touch()
    with pytest.raises(InputError, match=r"plant\.xlsx is empty"):
        read(tmp_path / given)


def test_a_date_that_two_columns_share_counts_from_1904_too(tmp_path):
    stops = xlsx([["machine_id", "date", "start", "end"], ["B1", 44873, "08:00", "12:00"]], date_1904=True)
    spans = read(write(tmp_path, downtime=stops))["clean.downtime"]["start", "end"]
    assert spans.rows() == [(datetime(2026, 11, 9, 8), datetime(2026, 11, 9, 12))]


@pytest.mark.parametrize(
    ("style", "findings"),
    [
        ({"font_strikeout": True}, [("warning", "struck_cells", "routings", 3, None)]),
        ({"num_format": '0 "min"'}, [("warning", "ignored_qualifier", "routings", None, "hours")]),
        ({"num_format": r"#,##0.0\ \h"}, []),
    ],
)
def test_a_style_that_says_something_else_than_its_cell_gets_a_warning(style, findings, tmp_path):
    styled = xlsx(ROUTINGS, lambda book, sheet: sheet.write(2, 3, 3, book.add_format(style)))
    assert found(read(write(tmp_path, routings=styled))) == findings
