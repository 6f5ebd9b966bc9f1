import json
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from support.warehouse import analyst, two_orders
from wireplan.flows.pipeline.logbook import Logbook
from wireplan.flows.runtime.clock import utc_now
from wireplan.flows.runtime.cron import next_due, timezone_of
from wireplan.flows.status import find_status
from wireplan.schemas.errors import InputError
from wireplan.schemas.settings import Settings

DB = Path("wireplan.duckdb")


def test_status_exits_1_for_each_kind_of_trouble_until_it_is_over(wireplan):
    def problems():
        result = wireplan("status", "--json")
        found = json.loads(result.stdout)["problems"]
        assert result.exit_code == bool(found)
        return " ".join(found)

    def run(snapshot):
        wireplan("run", snapshot, "--untracked", "--solver", "due_date")

    assert problems() == f"There is no plan in {DB}."
    run(two_orders().write("week"))
    assert problems() == ""
    [overdue] = find_status(Settings(), utc_now() + timedelta(days=7, hours=2)).problems
    assert overdue.startswith("A run was due")
    [unreadable] = find_status(Settings(schedule={"cron": "Mondays"}), utc_now()).problems
    assert "cannot be told" in unreadable

    run("wek")
    assert "failed: " in problems()
    with analyst(DB, read_only=False):
        run("week")
        assert problems().startswith("Not in the warehouse yet")
    wireplan("publish")
    assert wireplan("status").stdout.startswith("All is well.\nPlan in force: run ")

    with Logbook(DB).turn(utc_now()):
        assert problems() == ""
    Logbook(DB).note_lost_run(utc_now())
    assert "was cut off" in problems()


@pytest.mark.parametrize(
    ("cron", "due"),
    [
        ("0 6 * * 1", datetime(2026, 11, 16, 3)),
        ("@daily", datetime(2026, 11, 9, 21)),
        ("0 6 31 2 *", datetime.max),
        ("@midnight", datetime(2026, 11, 9, 21)),
        ("0 6 * * mon-sun", datetime(2026, 11, 10, 3)),
    ],
)
def test_a_run_falls_due_by_the_plants_clock(cron, due):
    settings = Settings(timezone="Europe/Istanbul", schedule={"cron": cron})
    assert next_due(settings, datetime(2026, 11, 9, 3)) == due


def test_a_machine_whose_zone_has_no_name_is_on_utc_or_needs_the_setting(monkeypatch):
    monkeypatch.setattr("wireplan.flows.runtime.cron.get_localzone_name", lambda: None)
    monkeypatch.setattr("time.daylight", 0)
    monkeypatch.setattr("time.timezone", 0)
    assert timezone_of(Settings()) == "UTC"
    monkeypatch.setattr("time.timezone", -10_800)
    with pytest.raises(InputError, match="Set timezone"):
        timezone_of(Settings())
