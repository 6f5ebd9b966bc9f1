"""`wireplan serve --once`, untracked."""

import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

import polars as pl
import pytest
from support.warehouse import query, two_orders

DB = Path("wireplan.duckdb")
KINDS = "select list(kind order by finished_utc) from results.runs"


@pytest.fixture
def once(wireplan, monkeypatch):
    schedule = {"SETTLE_SECONDS": "0", "WAIT_MINUTES": "0", "MAX_AGE_HOURS": "1e6"}
    for name, value in schedule.items():
        monkeypatch.setenv(f"WIREPLAN_SCHEDULE__{name}", value)
    return lambda *flags: wireplan("serve", "--once", "--untracked", "--iterations", 100, *flags)


def test_a_snapshot_is_planned_once_unless_asked_or_its_settings_change(once):
    two_orders().write("inbox/46")
    assert "Planned 2 of 2" in once().stdout
    two_orders().write("inbox/46 again")
    assert "46 again is planned already" in once("--out", "elsewhere").stdout
    assert "Planned 2 of 2" in once("--again").stdout
    assert "Planned 2 of 2" in once("--from-run", "latest").stdout
    assert query(DB, KINDS) == [(["plan"] * 3,)]


def test_the_first_week_needs_no_earlier_run_and_a_database_serves_as_well_as_an_inbox(once, monkeypatch):
    with closing(sqlite3.connect("erp.sqlite")) as erp, erp:
        for file in two_orders().write("export").iterdir():
            table = pl.read_csv(file, infer_schema=False)
            erp.execute(f"create table {file.stem} ({', '.join(table.columns)})")
            erp.executemany(f"insert into {file.stem} values ({', '.join('?' * table.width)})", table.rows())
    monkeypatch.setenv("WIREPLAN_SCHEDULE__DATABASE", "sqlite:///erp.sqlite")
    assert once("--from-run", "latest").exit_code == 0
    assert query(DB, "select snapshot, base_run_id from latest.run") == [("sqlite:///erp.sqlite", None)]


def test_a_fresh_copy_of_an_old_export_fails_as_stale(once, monkeypatch):
    monkeypatch.setenv("WIREPLAN_SCHEDULE__MAX_AGE_HOURS", "72")
    plant = two_orders()
    plant.rows["snapshot"] = [{"as_of": datetime(2020, 1, 6, 6)}]
    plant.write("exports/2")
    result = once("--inbox", "exports")
    assert result.exit_code == 2
    assert result.stderr.startswith("Error: The snapshot is stale: it is as of 2020-01-06 06:00")
    assert query(DB, KINDS) == [(["failed"],)]


def test_a_cron_that_cannot_be_read_is_refused(wireplan, monkeypatch, prefect_api):
    monkeypatch.setenv("WIREPLAN_SCHEDULE__CRON", "Mondays")
    result = wireplan("serve")
    assert result.exit_code == 2
    assert '"0 6 * * 1"' in result.stderr
