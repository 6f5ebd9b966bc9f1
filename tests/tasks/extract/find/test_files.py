"""Which file holds which table, which header names which column, and what is refused."""

import dataclasses
import io
import random
import zipfile

import pytest
import xlsxwriter
from pydantic import ValidationError
from support import forms
from support.snapshots import CLEAN, contents, edited, read, settings_with, write
from wireplan.schemas.errors import InputError
from wireplan.schemas.inputs import INPUTS
from wireplan.tasks.extract import extract
from wireplan.tasks.extract.find import files
from wireplan.tasks.extract.formats import workbook_guards


def notes(folder, inputs=None):
    findings = extract(folder, settings_with(inputs))["raw.findings"]
    return findings.filter(findings["severity"] != "note").select("severity", "check_name", "table_name").rows()


def test_lock_files_and_backups_are_ignored(tmp_path):
    write(tmp_path)
    for name in ("~$orders.xlsx", ".~lock.orders.csv#", "._orders.csv", "orders.bak", "orders.csv~", "notes.txt"):
        (tmp_path / name).write_bytes(b"\x05junk")
    assert notes(tmp_path) == []


@pytest.mark.parametrize("name", ["Orders.xlsx", "order.txt", "orders (1).csv", "ORDERS_2026-11-09.csv"])
def test_two_files_for_one_table_are_an_error(name, tmp_path):
    (write(tmp_path) / name).write_text(CLEAN["orders"], encoding="utf-8")
    assert notes(tmp_path) == [("error", "two_files", "orders")]


def test_a_misspelt_optional_file_is_not_ignored_in_silence(tmp_path):
    (write(tmp_path, downtime=None) / "machine downtimes.csv").write_text(CLEAN["downtime"])
    assert notes(tmp_path) == [("warning", "similar_file", "downtime")]


def test_a_misspelt_optional_column_is_not_ignored_in_silence(tmp_path):
    assert notes(write(tmp_path, **edited("orders", "priority", "Priorty (1-5)"))) == [
        ("warning", "similar_header", "orders")
    ]


def test_two_different_columns_for_one_name_are_an_error(tmp_path):
    assert notes(write(tmp_path, **edited("orders", "customer", "DUE"))) == [("error", "unreadable_file", "orders")]


def test_our_own_header_wins_over_an_sap_name(tmp_path):
    orders = extract(write(tmp_path, orders="AUFNR,order_id,MATNR\n1,2,3\n"), settings_with())["raw.orders"]
    assert orders.select("order_id", "material", "other_columns").row(0) == ("2", "3", '{"AUFNR":"1"}')


def test_a_mapping_gives_file_names_headers_and_units(tmp_path):
    write(tmp_path, routings=None, spool_types="spool_type,min_kg,max_kg\n400,0.015,0.4505\n630,0.25,1.5\n")
    (tmp_path / "ZPP01.txt").write_text("Sipariş;ARBPL;SÜRE;hours\n71;M1;150;9\n71;B1;1350,9;9\n", encoding="cp1254")
    tables = {
        "routings": {
            "name": "ZPP01.txt",
            "columns": {"order_id": "SİPARİŞ", "hours": "süre"},
            "units": {"hours": "minutes"},
        },
        "spool_types": {"units": {"min_kg": "tonnes", "max_kg": "tonnes"}},
    }
    clean = contents(read(tmp_path, settings_with({"tables": tables})))
    assert clean["valid.routings"] == [("0071", "M1", 2.5, 1), ("0071", "B1", 22.515, None)]
    assert clean["clean.spool_types"] == [("400", 15, 450.5), ("630", 250, 1500)]


def test_a_mapped_header_must_be_there(tmp_path):
    inputs = {"tables": {"orders": {"columns": {"priority": "APRIO"}}}}
    assert notes(write(tmp_path), inputs) == [("error", "mapped_column_absent", "orders")]


@pytest.mark.parametrize(
    ("tables", "hint"),
    [
        ({"routing": {}}, "routings"),
        ({"orders": {"columns": {"diameter": "D"}}}, "diameter_mm"),
        ({"routings": {"units": {"hours": "minute"}}}, "minutes"),
        ({"orders": {"units": {"due": "days"}}}, "spool_kg"),
    ],
)
def test_a_mistaken_mapping_is_refused_with_the_nearest_name(tables, hint):
    with pytest.raises(ValidationError, match=hint):
        settings_with({"tables": tables})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7\n", "is not text"),
        ("\n".join(sorted(CLEAN["orders"].splitlines())), "data above its header"),
        (b"a,b\n1,2\n", "reads 'a, b'"),
        (CLEAN["orders"].encode() + b"\xfc", "not valid utf-8"),
        (CLEAN["orders"].encode()[:200] + bytes(4096), "zero bytes"),
        (CLEAN["orders"].encode("utf-16")[:-1], "not valid utf-16"),
        (b"<html><table><tr><td>order_id</td></tr><tr><td>1", "cut off"),
        (forms.as_parquet(None, "orders")[:-20], "as Parquet"),
        (forms.xlsx({"Sheet1": [["order_id"]]})[:-30], "as a workbook"),
        (forms.xls({"Sheet1": [["order_id"]]})[:600], "as a workbook"),
        (forms.xlsx({"May": [["order_id"]], "June": [["order_id"]]}), "no one sheet"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_one_error_that_names_the_cause(content, cause, tmp_path):
    finding = extract(write(tmp_path, orders=content), settings_with())["raw.findings"].row(named=True)
    assert (finding["severity"], finding["file"]) == ("error", "orders.csv")
    assert cause in finding["message"]


@pytest.mark.parametrize("seed", range(8))
def test_damaged_files_give_findings_and_no_crash(seed, tmp_path):
    rng = random.Random(seed)
    for file in sorted(forms.write_in_random_forms(rng, tmp_path).iterdir()):
        data = file.read_bytes()
        at = rng.randrange(len(data))
        file.write_bytes(data[:at] + rng.choice([b'"', b"|", b"\n", b"\xff", b"{"]) + data[at + rng.randrange(9) :])
    assert set(read(tmp_path)["raw.files"]["table_name"]) == set(CLEAN)


@pytest.mark.parametrize(
    ("name", "cause"), [("absent", "does not exist"), ("orders.csv", "not a folder"), ("", "no file")]
)
def test_a_path_that_is_no_snapshot_is_refused(name, cause, tmp_path):
    if name == "orders.csv":
        write(tmp_path)
    with pytest.raises(InputError, match=cause):
        extract(tmp_path / name, settings_with())


def test_the_limit_of_bytes_counts_a_zip_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 100_000)
    with zipfile.ZipFile(tmp_path / "week.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("orders.csv", "order_id\n" + "1\n" * 60_000)
    with pytest.raises(InputError, match="limit of 100,000 bytes"):
        extract(tmp_path / "week.zip", settings_with())


def test_the_limit_of_bytes_counts_a_workbook_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook_guards, "MAX_BYTES", 100_000)
    with pytest.raises(InputError, match="bytes unpacked"):
        extract(write(tmp_path, orders=forms.xlsx({"Sheet1": [["order_id"]] * 5000})), settings_with())


@pytest.mark.parametrize("form", [forms.as_parquet, forms.as_framed, forms.as_workbook])
def test_too_many_rows_are_refused(form, tmp_path, monkeypatch):
    monkeypatch.setitem(INPUTS, "routings", dataclasses.replace(INPUTS["routings"], max_rows=5))
    with pytest.raises(InputError, match="limit of 5 rows"):
        extract(write(tmp_path, routings=form(random.Random(0), "routings")), settings_with())


def test_a_stray_cell_in_a_sheets_far_corner_is_refused(tmp_path):
    with xlsxwriter.Workbook(saved := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "order_id")
        sheet.write("XFD100000", "x")
    with pytest.raises(InputError, match="cells"):
        extract(write(tmp_path, orders=saved.getvalue()), settings_with())
