"""Analysts use the warehouse while runs are published."""

import errno
import sys
from pathlib import Path

import duckdb
import pytest
from support.access import access, let_read
from support.warehouse import analyst, id_of, new_run, published, query
from wireplan.schemas.errors import WireplanError
from wireplan.tasks.load import check_destinations, find_run, list_runs, load, publish, read_run
from wireplan.tasks.load.paths import WarehousePaths, log_of
from wireplan.tasks.load.swap import draft_of

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows replaces no file that is open")
COUNT = "select count(*) from results.operations"


@pytest.fixture
def swap_refused(monkeypatch):
    def refuse(self, target):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(Path, "replace", refuse)
    return monkeypatch


def leave_a_log(db):
    with analyst(db, read_only=False) as writer:
        writer.ask("create table notes as select 'committed' as note")
        writer.crash()
    assert log_of(db).exists()


def test_a_reader_neither_blocks_a_run_nor_is_disturbed(db):
    with analyst(db, read_only=True) as reader:
        assert load(new_run(), db) is None
        assert reader.ask(COUNT) == "[(4,)]"
        assert query(db, COUNT) == [(8,)]


def test_a_reader_in_this_very_process_does_not_block_either(db):
    with duckdb.connect(db, read_only=True) as reader:
        run = new_run()
        assert load(run, db) is None
        assert find_run(db) == id_of(run)
        assert reader.sql(COUNT).fetchall() == [(4,)]


def test_during_a_publication_readers_get_in_and_writers_whose_work_would_be_lost_do_not(db):
    paths = WarehousePaths(db)
    with paths.locked("publish"), draft_of(paths):
        with analyst(db, read_only=True) as reader:
            assert reader.ask(COUNT) == "[(4,)]"
        with pytest.raises(AssertionError, match="could not connect"), analyst(db, read_only=False):
            pass


def test_a_writer_delays_publication_and_nothing_is_lost(db):
    held, following = new_run(), new_run()
    with analyst(db, read_only=False) as writer:
        writer.ask("create table notes as select 'mine' as note")
        writer.ask("create view latest.my_late as from latest.orders where status = 'late'")
        warning = load(held, db)
        assert f"PID {writer.process.pid}" in warning
        assert "wireplan publish" in warning
        assert list_runs(db)["published"].to_list() == [False, True]
        assert id_of(read_run(db)) == id_of(held)
        assert read_run(db, "first")["results.operations"].height == 4
        with pytest.raises(WireplanError, match="open read-write"):
            publish(db)
    assert load(following, db) is None
    assert published(db)[1:] == [id_of(held), id_of(following)]
    assert query(db, "select note, order_id from notes, latest.my_late") == [("mine", "A")]


def test_what_a_crashed_writer_committed_survives(db):
    leave_a_log(db)
    assert load(new_run(), db) is None
    assert not log_of(db).exists()
    assert query(db, "from notes") == [("committed",)]


def test_a_refused_swap_keeps_the_run_and_the_log_until_one_command_publishes(db, swap_refused):
    leave_a_log(db)
    run = new_run()
    assert "Close the programs that have it open" in load(run, db)
    assert query(db, f"select note, ({COUNT}) from notes") == [("committed", 4)]
    swap_refused.undo()
    assert publish(db) == [id_of(run)]
    assert query(db, f"select note, ({COUNT}) from notes") == [("committed", 8)]
    assert publish(db) == []


def test_a_link_to_the_file_and_its_permissions_stay(db):
    db.chmod(0o600)
    let_read(db, user=4321)
    before = access(db)
    link = db.with_name("link.duckdb")
    link.symlink_to(db)
    load(new_run(), link)
    assert link.is_symlink()
    assert access(db) == before
    assert len(published(db)) == 2


def test_a_database_that_an_analyst_made_first_becomes_the_warehouse(tmp_path):
    db = tmp_path / "theirs.duckdb"
    with duckdb.connect(db) as connection:
        connection.execute("create table notes as select 1 as note")
    assert list_runs(db).is_empty()
    [warning] = check_destinations(db, tmp_path)
    assert "not a wireplan warehouse yet: it holds main.notes" in warning
    assert load(new_run(), db) is None
    assert query(db, f"select note, ({COUNT}) from notes") == [(1, 4)]
