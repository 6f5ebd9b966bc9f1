import pytest
import xlsxwriter
from support.snapshots import CLEAN, found, read, settings_with, write
from wireplan.tasks.validate.outcome.verdict import stop_cause

BEGUN = "0071,M1,2026-11-09 04:00"


def with_column(table, header, cell):
    first, *rows = CLEAN[table].splitlines()
    return {table: "\n".join([f"{first},{header}", *(f"{row},{cell}" for row in rows)])}


def said(tables):
    return tables["results.findings"]["severity", "file", "message"].rows()


def test_what_is_left_is_named_once_in_a_note_that_strict_lets_pass(tmp_path):
    write(tmp_path, **with_column("orders", "colour,buyer", "red,Ann"), prices="a,b\n1,2\n")
    with xlsxwriter.Workbook(tmp_path / "budget.xlsx") as book:
        book.add_worksheet("2026").write(0, 0, "x")
    tables = read(tmp_path, with_notes=True)
    assert set(said(tables)) == {
        ("note", "orders.csv", "not read: the columns 'colour', 'buyer'"),
        ("note", None, "not read: budget.xlsx, prices.csv"),
    }
    assert stop_cause(tables, settings_with(strict=True)) is None
    assert (
        said(read(tmp_path, settings_with({"ignored": ["Colour", "orders.b*", "prices", "*.xlsx"]}), with_notes=True))
        == []
    )


@pytest.mark.parametrize(
    ("name", "check_name"),
    [("Shift plan", "unread_calendar"), ("holidays", "unread_calendar"), ("setup_matrix", "similar_file")],
)
def test_a_file_that_a_plan_seems_to_need_is_a_warning_until_it_is_listed(tmp_path, name, check_name):
    write(tmp_path, **{name: "a,b\n1,2\n"})
    assert read(tmp_path)["results.findings"]["severity", "check_name"].rows() == [("warning", check_name)]
    assert said(read(tmp_path, settings_with({"ignored": [f"{name}.csv"]}), with_notes=True)) == []


@pytest.mark.parametrize(
    ("table", "text", "header", "lacking"),
    [
        ("progress", f"order_id,machine_id,start,end,good\n{BEGUN},,200", "good", "done_kg"),
        ("progress", f"order_id,machine_id,start,end,share\n{BEGUN},,20%", "share", "done_kg"),
        ("progress", f"order_id,machine_id,start,done_kg,off\n{BEGUN},9,20261109", "off", "end"),
        ("changeovers", "attribute,cost,effort\ntinned,5,2", "effort", "hours"),
        ("changeovers", "attribute,hours,ok\ntinned,5,no", "ok", "forbidden"),
        ("current_plan", f"order_id,machine_id,start,end,firm\n{BEGUN},2026-11-09 09:00,X", "firm", "pinned"),
    ],
)
def test_a_column_that_could_hold_what_its_table_lacks_is_a_warning(tmp_path, table, text, header, lacking):
    findings = read(write(tmp_path, **{table: text}))["results.findings"]
    (finding,) = findings.filter(findings["message"].str.contains(repr(header))).to_dicts()
    assert (finding["severity"], finding["column_name"]) == ("warning", lacking)
    assert f"inputs.tables.{table}.columns.{lacking}" in finding["remedy"]


def test_text_zeros_and_row_numbers_cannot_be_the_missing_weight(tmp_path):
    progress = f"order_id,machine_id,start,end,operator,scrap,row no\n{BEGUN},,Ann,0,7"
    assert found(read(write(tmp_path, progress=progress))) == []


def test_a_confirmations_unit_is_read_past_its_scrap_and_pieces_are_refused(tmp_path):
    settings = settings_with({"tables": {"progress": {"columns": {"done_kg": "good"}}}})
    progress = f"order_id,machine_id,start,end,good,scrap,uom\n{BEGUN},,0.6,0.1,"
    assert read(write(tmp_path, progress=progress + "t"), settings)["valid.progress"]["done_kg"].item() == 600
    assert "'PC', which is not a weight" in stop_cause(
        read(write(tmp_path, progress=progress + "PC"), settings), settings
    )


def test_a_blank_id_is_the_one_above_only_if_no_id_is_repeated(tmp_path):
    tables = read(write(tmp_path, routings="order_id,machine_id,hours\n0071,M1,2\n,B1,9\n0072,M1,3\n,B1,9\n"))
    assert (tables["valid.routings"]["order_id"].to_list(), found(tables)) == (["0071", "0071", "0072", "0072"], [])
    tables = read(write(tmp_path, routings="order_id,machine_id,hours\n0071,M1,2\n0071,B1,9\n0072,M1,3\n,B1,9\n"))
    assert found(tables) == [("error", "blank_cell", "routings", 5, "order_id")]


def test_listing_a_column_ends_the_doubts_about_it(tmp_path):
    write(tmp_path, **with_column("downtime", "repeat,locaton", "weekly,Çay"))
    assert len(found(read(tmp_path))) == 2
    assert said(read(tmp_path, settings_with({"ignored": ["downtime.*"]}), with_notes=True)) == []
