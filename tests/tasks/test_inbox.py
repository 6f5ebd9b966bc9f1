import os
import shutil
import threading
import time
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import polars as pl
import pytest
from support.tiny import Plant
from wireplan.schemas.errors import InputError
from wireplan.schemas.settings import Settings
from wireplan.tasks import inbox
from wireplan.tasks.inbox import choose_snapshot, refuse_stale


def export(folder, hours_ago):
    Plant().drawer("M1").buncher("B1").order("A", {"M1": 1, "B1": 1}).write(folder)
    return aged(folder, hours_ago)


def aged(path, hours_ago):
    moment = time.time() - hours_ago * 3600
    for file in (path, *path.glob("*")):
        os.utime(file, (moment, moment))
    return path


def choose(folder, **schedule):
    return choose_snapshot(Settings(schedule={"inbox": folder, "wait_minutes": 0} | schedule))


def test_the_newest_export_is_taken_whatever_its_name_and_form(tmp_path):
    older = export(tmp_path / "z", hours_ago=5)
    newest = aged(tmp_path / shutil.make_archive(tmp_path / "a", "zip", older), hours_ago=1)
    for stray in ("~$week.xlsx", "week.zip.part", "export.log"):
        (tmp_path / stray).touch()
    assert choose(tmp_path) == (newest, None)


@pytest.mark.parametrize("name", ["orders.csv", "Orders_20261109.csv"])
def test_an_inbox_may_hold_the_tables_themselves(name, tmp_path):
    (export(tmp_path, hours_ago=1) / "orders.csv").rename(tmp_path / name)
    assert choose(tmp_path).snapshot == tmp_path


@pytest.mark.parametrize(
    ("spoil", "hours_ago", "words"),
    [
        (lambda folder: None, 0, "is still being written"),
        (lambda folder: (folder / "downtime.csv.part").touch(), 1, "is still being written"),
        (lambda folder: (folder / "routings.csv").unlink(), 1, "lacks routings"),
    ],
)
def test_an_unfinished_export_gives_way_to_the_newest_complete_one_with_a_warning(tmp_path, spoil, hours_ago, words):
    complete, unfinished = export(tmp_path / "a", hours_ago=5), export(tmp_path / "b", hours_ago=0)
    spoil(unfinished)
    aged(unfinished, hours_ago)
    choice = choose(tmp_path)
    assert choice.snapshot == complete
    assert words in choice.warning


def test_half_a_zip_is_not_complete(tmp_path):
    complete = export(tmp_path / "a", hours_ago=5)
    archive = tmp_path / shutil.make_archive(tmp_path / "b", "zip", complete)
    archive.write_bytes(archive.read_bytes()[:300])
    aged(archive, hours_ago=1)
    assert choose(tmp_path).snapshot == complete


def test_an_export_that_is_being_written_is_waited_out(tmp_path, monkeypatch):
    monkeypatch.setattr(inbox, "POLL_SECONDS", 0.02)
    export(tmp_path / "a", hours_ago=5)
    arriving = export(tmp_path / "b", hours_ago=0)
    part = (arriving / "routings.csv").rename(tmp_path / ".routings")
    exporter = threading.Timer(0.4, part.rename, [arriving / "routings.csv"])
    exporter.start()
    assert choose(tmp_path, settle_seconds=0.1, wait_minutes=1) == (arriving, None)
    assert not part.exists()


def test_a_file_servers_clock_may_be_ahead(tmp_path, monkeypatch):
    monkeypatch.setattr(inbox, "POLL_SECONDS", 0.02)
    early = export(tmp_path / "a", hours_ago=-3)
    assert choose(tmp_path, settle_seconds=0.05, wait_minutes=1).snapshot == early


def test_no_usable_export_fails_loudly(tmp_path):
    for folder in (tmp_path, tmp_path / "absent"):
        with pytest.raises(InputError, match="There is no snapshot"):
            choose(folder)
    export(tmp_path / "a", hours_ago=168)
    with pytest.raises(InputError, match=r"stale: .* 168 hours old"):
        choose(tmp_path)
    export(tmp_path / "b", hours_ago=0)
    with pytest.raises(InputError, match="still being written"):
        choose(tmp_path)


def test_as_of_is_judged_on_the_plants_clock():
    zone = "Pacific/Kiritimati"
    settings = Settings(timezone=zone, schedule={"max_age_hours": 2})

    def taken(hours_ago):
        as_of = datetime.now(ZoneInfo(zone)).replace(tzinfo=None) - timedelta(hours=hours_ago)
        return {"clean.snapshot": pl.DataFrame({"as_of": [as_of]})}

    refuse_stale(taken(1), settings)
    with pytest.raises(InputError, match="3 hours old"):
        refuse_stale(taken(3), settings)
