from pathlib import Path

import openpyxl
import polars as pl
import pytest
from wireplan.tasks.report import page, write_files

NAMES = ["plan.csv", "plan.xlsx", "report.html"]


def test_the_csv_is_the_plan_in_the_contracts_form(small_files):
    assert (small_files / "plan.csv").read_text().splitlines() == [
        "order_id,stage,lot,machine_id,start,end,spool_type",
        "=A1,1,1,<i>M2,2026-11-09 06:00:00,2026-11-09 12:00:00,",
        "007,1,1,M1,2026-11-09 06:00:00,2026-11-09 08:00:00,S",
        "12,1,1,M1,2026-11-09 08:00:00,2026-11-09 11:00:00,S",
        "007,2,1,B1,2026-11-09 08:00:00,2026-11-09 13:00:00,S",
        "12,2,1,B2,2026-11-09 11:00:00,2026-11-09 13:00:00,S",
    ]


@pytest.mark.parametrize(("kind", "name"), [("draft", "Draft"), ("withdrawn", "Withdrawn plan")])
def test_a_run_that_is_not_in_force_says_so(kind, name, small_run, tmp_path):
    write_files(dict(small_run) | {"results.runs": small_run["results.runs"].with_columns(kind=pl.lit(kind))}, tmp_path)
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx").properties.title.startswith(f"{name}, not for the floor")
    assert f'<p class="warn">{name}, not for the floor' in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_only_a_workbook_that_was_edited_is_kept(small_run, tmp_path):
    write_files(small_run, tmp_path)
    assert [path.name for path in write_files(small_run, tmp_path)] == NAMES

    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    book["Drawing"]["D2"] = "yes"
    book.properties.lastModifiedBy = "A planner"
    book.save(tmp_path / "plan.xlsx")
    *_, kept = write_files(small_run, tmp_path)

    assert openpyxl.load_workbook(kept)["Drawing"]["D2"].value == "yes"
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["Drawing"]["D2"].value is None


def test_a_failed_write_leaves_all_the_earlier_files(small_run, tmp_path, monkeypatch):
    def fill_the_disk(tables, path):
        path.write_text("half")
        raise OSError("No space left on device")

    for name in ("plan.csv", "report.html"):
        (tmp_path / name).write_text("last week")
    monkeypatch.setattr(page, "write_page", fill_the_disk)
    with pytest.raises(OSError, match="No space"):
        write_files(small_run, tmp_path)

    left = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert left == {"plan.csv": "last week", "report.html": "last week"}


def test_a_workbook_that_is_open_in_excel_gets_a_neighbour(small_run, tmp_path, monkeypatch):
    replace = Path.replace

    def as_on_windows(draft, target):
        if target.name == "plan.xlsx":
            raise PermissionError
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    workbook = write_files(small_run, tmp_path)[1]

    assert workbook.name == f"plan-{small_run['results.runs']['run_id'].item()}.xlsx"
    assert "Drawing" in openpyxl.load_workbook(workbook)
