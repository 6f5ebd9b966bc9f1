"""What really happened, in the terminal, on its page and in the export."""

import json
from pathlib import Path

import polars as pl
import pytest
from support.browser import chromium, opened
from support.mornings import four_morning_warehouse
from support.planned import planned, small_plant
from wireplan.tasks.load import load


@pytest.fixture
def db():
    return four_morning_warehouse()


def test_the_page_shows_the_week_and_the_load_and_says_what_is_unknown(wireplan, db):
    result = wireplan("report", "--actuals", "--db", db)
    assert "40.0% to 80.0% (100.0%)" in result.stdout
    assert "3 orders left the export with no confirmed end" in result.stderr
    with chromium() as browser, opened(browser, Path("out/actuals.html").absolute()) as page:
        week = page.locator("#weeks tbody td").all_inner_texts()
        assert week[:8] == ["Mon 9 Nov (part)", "5", "1", "2", "1", "", "40.0% to 80.0%", "100.0%"]
        buncher = page.locator("#load .machine", has_text="B1").locator("td")
        assert buncher.all_inner_texts() == ["18", "4", "0", "0", "4", "4"]


def test_a_single_snapshot_with_no_progress_has_a_page_that_says_so(wireplan):
    load(planned(small_plant()), Path("wireplan.duckdb"))
    assert "No snapshot has had a `progress` table" in wireplan("report", "--actuals").stderr
    assert "It takes two snapshots" in Path("out/actuals.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("order_id", "words"),
    [
        (
            "Late",
            "finished it on Tue 10 Nov 16:00, so it is not in the plan.\nIt was due Tue 10 Nov 12:00, and was 4.0 h",
        ),
        ("Cancelled", "It had left the snapshot by Tue 10 Nov 06:00, cancelled."),
        ("Vanished", "with no confirmed end.\nIt was due Tue 10 Nov 12:00; whether it met that is not known."),
    ],
)
def test_explain_says_what_became_of_an_order_that_has_left(wireplan, db, order_id, words):
    assert words in wireplan("explain", order_id, "--db", db).stdout


def test_explain_keeps_its_keys_for_such_an_order_and_refuses_a_stranger(wireplan, db):
    told = json.loads(wireplan("explain", "Kept", "--db", db, "--json").stdout)
    assert (told["order"]["status"], told["outcome"]["delivery"], told["operations"]) == ("done", "on_time", [])
    assert "has no order `Nonesuch`" in wireplan("explain", "Nonesuch", "--db", db).stderr


def test_the_export_has_the_views(wireplan, db):
    assert wireplan("export", "parquet", "--db", db).exit_code == 0
    assert pl.read_parquet("parquet/actuals.weeks.parquet")["unknown_orders"].to_list() == [2]
    assert pl.read_parquet("parquet/trends.weeks.parquet")["open_on_time_share"].to_list() == [1]
    counts = pl.read_parquet("parquet/latest.finding_counts.parquet").filter(check_name="finished_order")
    assert counts["findings", "cases"].rows() == [(1, 4)]
