"""`wireplan serve --once`, untracked."""

import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

import polars as pl
import pytest
from support.tiny import Plant
from support.warehouse import query, two_orders

DB = Path("wireplan.duckdb")
KINDS = "select list(kind order by finished_utc) from results.runs"
ORDERS_IN_FORCE = "select count(*) from latest.orders"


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


def test_a_balanced_replan_counts_as_planned_and_as_withdrawn_too(once, wireplan):
    replan = ("--goal", "balanced", "--from-run", "latest")
    two_orders().write("inbox/46")
    once(*replan)
    six_orders().write("inbox/47")
    assert "Planned 6 of 6" in once(*replan).stdout
    assert "47 is planned already" in once(*replan).stdout
    wireplan("withdraw", "latest")
    assert "was withdrawn" in once(*replan).stderr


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


def six_orders(cut_to=6, **settings):
    plant = Plant(**settings).drawer("M1").buncher("B1")
    for name in "ABCDEF":
        plant.order(name, {"M1": 1, "B1": 1})
    del plant.rows["orders"][cut_to:]
    return plant


def test_a_cut_export_is_held_back_until_accepted_and_the_good_one_then_comes_back_in_force(once):
    six_orders().write("inbox/good")
    once()
    six_orders(cut_to=4).write("inbox/cut")
    held = once("--again")
    assert held.exit_code == 2
    assert "held back, as it looks incomplete: 2 of the 6 orders that have routings" in held.stderr
    assert query(DB, ORDERS_IN_FORCE) == [(6,)]
    assert "Planned 4 of 4" in once("--accept").stdout
    assert "planned already" in once().stdout
    six_orders().write("inbox/good again")
    assert "Planned 6 of 6" in once().stdout
    assert query(DB, KINDS) == [(["plan", "failed", "plan", "plan"],)]


def test_a_withdrawn_plan_keeps_its_tables_and_is_not_made_again(once, wireplan):
    six_orders().write("inbox/good")
    once()
    two_orders().write("inbox/wrong")
    once()
    [(wrong,)] = query(DB, "select run_id from latest.run")
    assert wireplan("withdraw", "latest").stdout.startswith(f"Run {wrong} is withdrawn.")
    assert query(DB, ORDERS_IN_FORCE) == query(DB, "select planned_orders from trends.weeks") == [(6,)]
    assert wireplan("report", wrong).exit_code == 0
    assert f"run {wrong}, was withdrawn" in once().stderr
    assert wireplan("withdraw", "latest", "--undo").stdout.startswith(f"Run {wrong} is a plan again.")
    assert "is not withdrawn" in wireplan("withdraw", wrong, "--undo").stderr
    assert query(DB, ORDERS_IN_FORCE) == [(2,)]


def test_an_older_snapshot_is_held_back_when_unattended_and_a_warning_by_hand(once, wireplan):
    two_orders().write("inbox/46")
    once()
    plant = two_orders()
    plant.rows["snapshot"] = [{"as_of": datetime(2026, 11, 2, 6)}]
    older = plant.write("inbox/45")
    assert "it is older than the plan in force" in once().stderr
    by_hand = wireplan("run", older, "--untracked", "--iterations", 100)
    assert by_hand.exit_code == 0
    assert "as of 2026-11-02 06:00, and replaces a later one" in by_hand.stderr


def test_another_plants_export_is_held_back_when_unattended_and_a_warning_by_hand(once, wireplan):
    two_orders().write("inbox/46")
    once("--solver", "due_date")
    other = Plant().drawer("M1").buncher("B1").order("Z", {"M1": 1, "B1": 1}).write("inbox/other")
    assert "held back, as it has no order in common" in once().stderr
    by_hand = wireplan("run", other, "--untracked", "--solver", "due_date", "--from-run", "latest")
    assert (by_hand.exit_code, "it has no order in common" in by_hand.stderr) == (0, True)
    assert "Changes to orders: new" in by_hand.stdout


def test_files_that_cannot_be_written_fail_the_run_and_the_retry_writes_them(once, monkeypatch):
    monkeypatch.setenv("WIREPLAN_DELIVERY__FOLDER", "bi")
    two_orders().write("inbox/46")
    Path("out/plan.csv").mkdir(parents=True)
    monkeypatch.setenv("WIREPLAN_NOTIFY__MAX_COST", "0")
    failed = once("--solver", "due_date")
    assert (failed.exit_code, Path("bi/runs.parquet").exists()) == (1, True)
    assert "cost is 36, above the threshold of 0." in failed.stderr
    Path("out/plan.csv").rmdir()
    assert "planned already" in once("--solver", "due_date").stdout
    assert Path("out/plan.csv").is_file()


def test_a_failed_delivery_is_a_warning_and_the_next_run_makes_it(once, monkeypatch):
    monkeypatch.setenv("WIREPLAN_DELIVERY__DATABASE", "sqlite:///erp/plans.sqlite")
    two_orders().write("inbox/46")
    first = once()
    assert (first.exit_code, "not delivered" in first.stderr) == (0, True)
    Path("erp").mkdir()
    assert once().stderr == ""
    assert Path("erp/plans.sqlite").stat().st_size

    Path("erp/plans.sqlite").unlink()
    without_an_export = once("--inbox", "empty")
    assert (without_an_export.exit_code, "Delivered" in without_an_export.stdout) == (2, True)


def test_a_cron_that_cannot_be_read_is_refused(wireplan, monkeypatch, prefect_api):
    monkeypatch.setenv("WIREPLAN_SCHEDULE__CRON", "Mondays")
    result = wireplan("serve")
    assert result.exit_code == 2
    assert '"0 6 * * 1"' in result.stderr
