"""An ordinary file, in whatever form, gives exactly the clean file's result."""

import gzip
import io
import json
import random
import shutil
import zipfile

import openpyxl
import polars as pl
import pytest
import xlwt
from support import forms
from support.reference import reference
from support.snapshots import CLEAN, contents, edited, found, read, settings_with, write
from wireplan.schemas.inputs import VALIDATED
from wireplan.schemas.inputs.machine_time import NO_END
from wireplan.tasks.audit import audit
from wireplan.tasks.extract import extract, extract_frames, snapshot_hash
from wireplan.tasks.validate import validate

EXPORTS = ("excel_turkish", "sap_fields", "sap_list", "sap_mhtml", "sap_spreadsheet", "workbook", "workbook/week.xlsx")


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return read(write(tmp_path_factory.mktemp("clean")))


def raw(folder, table, **changes):
    return extract(write(folder, **changes), settings_with())[f"raw.{table}"]


@pytest.mark.parametrize("seed", range(15))
def test_tables_in_random_forms_read_back(seed, tmp_path, clean):
    tables = read(forms.write_in_random_forms(random.Random(seed), tmp_path))
    assert found(tables) == []
    assert contents(tables) == contents(clean)


@pytest.mark.parametrize("workbook", [forms.xlsx, forms.xls, forms.ods])
def test_one_workbook_holds_every_table(workbook, tmp_path, clean):
    rng = random.Random(1)
    sheets = {table.upper().replace("_", " "): forms.sheet_rows(rng, table) for table in CLEAN}
    (tmp_path / "snapshot.xls").write_bytes(workbook({"Notes": [["Not a table"]]} | sheets))
    tables = read(tmp_path / "snapshot.xls")
    assert (contents(tables), found(tables)) == (contents(clean), [])


@pytest.mark.parametrize("export", EXPORTS)
def test_reference_exports_score_as_the_clean_week(export):
    tables = read(reference(f"exports/{export}"))
    verdict = audit(tables, tables["valid.current_plan"], settings_with())
    assert (found(tables), verdict.breaches) == ([], ())
    assert verdict.cost == pytest.approx(50_719.44, abs=0.01)


def test_a_zip_of_a_folder_is_the_same_snapshot(tmp_path, clean):
    folder = write(tmp_path / "export" / "week 46")
    write(folder / "last week", orders="order_id\n")
    write(tmp_path / "export" / "__MACOSX")
    (folder / "routings.csv.gz").write_bytes(gzip.compress(CLEAN["routings"].encode()))
    (folder / "routings.csv").unlink()
    archive = shutil.make_archive(tmp_path / "week", "zip", tmp_path / "export")
    assert snapshot_hash(extract(archive, settings_with())) == snapshot_hash(clean)


def test_the_hash_follows_the_cells(tmp_path, clean):
    changed = extract(write(tmp_path, **edited("routings", "22.515", "22.516")), settings_with())
    assert snapshot_hash(changed) != snapshot_hash(clean)


def as_inputs(tables):
    frames = {table: tables[name].drop("line") for table, name in VALIDATED.items()}
    due = pl.col("due")
    # A due time at midnight is read as the end of the day that it begins.
    written = pl.when(due == due.dt.truncate("1d")).then(due.dt.offset_by("-1d")).otherwise(due).fill_null(NO_END)
    return frames | {"orders": frames["orders"].with_columns(due=written)}


def test_clean_frames_read_back_unchanged(tmp_path):
    tables = read(write(tmp_path, **edited("orders", "2026-11-13", "99991231")))
    again = validate(extract_frames(as_inputs(tables), settings_with()), settings_with())
    assert (contents(again), found(again)) == (contents(tables), [])


def test_raw_keeps_the_text_the_line_and_unknown_columns(tmp_path):
    text = 'Spools\n\nspool_type;min_kg;max_kg;schema\n400;15,0;45;"two\nlines"\n\n630;250;450;\n'
    rows = raw(tmp_path, "spool_types", spool_types=text)
    assert rows.select("file", "line", "min_kg").rows() == [
        ("spool_types.csv", 4, "15,0"),
        ("spool_types.csv", 7, "250"),
    ]
    assert json.loads(rows["other_columns"][0]) == {"schema": "two\nlines"}


@pytest.mark.parametrize(
    "customers",
    [
        ['5" Cable', "Acme", "Beta"],
        ['"Acme', "Beta", "Gamma"],
        ['"Acme', "Beta", 'Gamma 5"'],
        ['"Acme', 'Beta 5"', "Gamma"],
        ['"Best" Wire', "Beta", "Gamma"],
    ],
)
def test_stray_quotes_swallow_no_row(customers, tmp_path):
    text = "order_id,customer,spool_count\n" + "".join(f"{at},{name},3\n" for at, name in enumerate(customers))
    assert raw(tmp_path, "orders", orders=text)["customer"].to_list() == customers


def test_a_quoted_cell_may_hold_line_breaks_delimiters_and_quotes(tmp_path):
    text = 'order_id,customer,material\n"1","a,\n""b""","c ,1"\n2,d,e\n'
    assert raw(tmp_path, "orders", orders=text).select("line", "customer").rows() == [(2, 'a,\n"b"'), (4, "d")]


def test_a_framed_list_keeps_a_pipe_inside_a_cell_and_notices_a_cut_row(tmp_path):
    lines = [
        "|order_id|customer|spool_count|",
        "|----------|",
        "|1       |A|B Ltd |3          |",
        "|2       |C       |1",
    ]
    tables = extract(write(tmp_path, orders="\n".join(lines)), settings_with())
    assert tables["raw.orders"].select("customer", "spool_count").row(0) == ("A|B Ltd", "3")
    assert tables["raw.findings"].select("check_name", "line").rows() == [("misaligned_row", 4)]


def test_only_totals_are_dropped_as_totals(tmp_path):
    rows = ["*,1,,2026-11-12", "Total,2,3,", "*,,3,2026-11-12", "*,,9,", "**,,9,", ",Toplam,9,", "(3 rows)"]
    orders = raw(tmp_path, "orders", orders="\n".join(["customer,order_id,spool_count,due", *rows]))
    assert orders["line"].to_list() == [2, 3, 4]


def test_a_star_for_every_machine_is_no_total(tmp_path):
    spools = raw(tmp_path, "machine_spools", machine_spools="machine_id,spool_type\nM1,400\n*,630\n*,\n")
    assert spools["line"].to_list() == [2, 3]


def test_a_paged_tab_list_drops_its_repeated_titles_and_headers(tmp_path):
    page = "09.11.2026\tDynamic List Display\t{0}\n\n\tmachine_id\tspool_type\n\tM{0}\t400\n"
    spools = raw(tmp_path, "machine_spools", machine_spools=(page.format(1) + page.format(2)).encode("utf-16"))
    assert spools["machine_id"].to_list() == ["M1", "M2"]


@pytest.mark.parametrize(
    ("name", "encoding", "certain"),
    [("Işıklı İş", "cp1254", True), ("Köln", "cp1252", True), ("Łódź", "cp1250", False), ("Пермь", "cp1251", False)],
)
def test_code_pages_are_told_by_their_letters(name, encoding, certain, tmp_path):
    write(tmp_path, machines=f"machine_id,location\nM1,{name}\n".encode(encoding))
    tables = extract(tmp_path, settings_with())
    assert tables["raw.machines"]["location"].item() == name
    assert tables["raw.findings"]["check_name"].to_list() == ["guessed_encoding"] * (not certain)


def test_the_encoding_setting_settles_a_code_page_and_leaves_unicode_alone(tmp_path):
    write(tmp_path, machines="machine_id,location\nM1,Þórshöfn\n".encode("cp1252"))
    tables = extract(tmp_path, settings_with({"encoding": "cp1252"}))
    assert (tables["raw.machines"]["location"][0], tables["raw.orders"]["customer"][0]) == ("Þórshöfn", "Gümüş Kablo")


def test_merged_cells_stand_for_each_of_their_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Title"], ["order_id", "priority"], [1, 5], [2]):
        book.active.append(row)
    book.active.merge_cells("B3:B4")
    book.save(saved := io.BytesIO())
    page = "<table><tr><th>priority<th>order_id<tr><td rowspan=2>5<td>1<tr><td>2</table>"
    for content in (saved.getvalue(), page):
        assert raw(tmp_path, "orders", orders=content).select("order_id", "priority").rows() == [("1", "5"), ("2", "5")]


def test_a_sheets_errors_and_uncalculated_formulas_are_not_blank(tmp_path):
    book = openpyxl.Workbook()
    for row in (["order_id", "priority"], [1, "#N/A"], [2, "=1+1"]):
        book.active.append(row)
    book.save(saved := io.BytesIO())
    assert raw(tmp_path, "orders", orders=saved.getvalue())["priority"].to_list() == ["#N/A", "#UNCALCULATED!"]


def test_errors_in_xls_and_ods_are_not_blank(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1")
    sheet.write(1, 1, "priority")
    sheet.row(2).set_cell_error(1, "#DIV/0!")
    book.save(xls := io.BytesIO())
    with zipfile.ZipFile(io.BytesIO(forms.ods({"Sheet1": [["priority"], ["#DIV/0!"]]}))) as plain:
        members = {name: plain.read(name) for name in plain.namelist()}
    as_error = b' office:string-value="" calcext:value-type="error"><text:p>#'
    with zipfile.ZipFile(ods := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content.replace(b"><text:p>#", as_error))
    for saved in (xls, ods):
        assert raw(tmp_path, "orders", orders=saved.getvalue())["priority"].to_list() == ["#DIV/0!"]


def test_an_xml_spreadsheet_is_read_with_its_skipped_cells(tmp_path):
    def cell(text, kind="String", index=""):
        return f'<Cell{index}><Data ss:Type="{kind}">{text}</Data></Cell>'

    header = cell("order_id") + cell("priority") + cell("spool_kg")
    row = cell("7") + cell("1.234", "Number", ' ss:Index="3"')
    text = (
        '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"'
        ' xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">'
        f"<Worksheet><Table><Row>{header}</Row><Row>{row}</Row></Table></Worksheet></Workbook>"
    )
    assert raw(tmp_path, "orders", orders=text).select("order_id", "priority", "spool_kg").row(0) == (
        "7",
        None,
        "1.234",
    )


def test_a_stored_number_is_never_thousands_and_says_nothing_of_text_cells(tmp_path):
    rows = [["spool_type", "min_kg", "max_kg"], [400, 1.234, "450,5"], [630, 0.5, "1.500"]]
    tables = read(write(tmp_path, spool_types=forms.xlsx({"Sheet1": rows})))
    assert contents(tables)["clean.spool_types"] == [("400", 1.234, 450.5), ("630", 0.5, 1500)]


def test_a_damaged_member_of_a_zip_is_a_finding(tmp_path):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("orders.csv", CLEAN["orders"])
    (tmp_path / "week.zip").write_bytes(packed.getvalue().replace(b"0071", b"0081"))
    assert "cannot be unpacked" in extract(tmp_path / "week.zip", settings_with())["raw.findings"]["message"].item()
