import shutil

import duckdb
import pytest
from support.warehouse import new_run, query
from wireplan.schemas.errors import InputError
from wireplan.tasks.load import check_destinations, load, migrate, read_run

FORMATS = "select format from meta.migrations order by all"


@pytest.fixture
def next_format(tmp_path, monkeypatch):
    """Adds a migration, as a later release would."""

    def add(sql):
        folder = shutil.copytree(migrate.MIGRATIONS, tmp_path / "migrations")
        newer = folder / f"{migrate.newest_format() + 1:03}"
        newer.mkdir()
        (newer / "change.sql").write_text(sql)
        monkeypatch.setattr(migrate, "MIGRATIONS", folder)

    migrate.run_tables()  # Cached now, it stays that of the real migrations.
    return add


def test_reading_the_migrations_tells_the_same_as_running_them(db):
    with duckdb.connect(db, read_only=True) as connection:
        names = connection.execute(
            "select schema_name || '.' || table_name from duckdb_tables() where schema_name not in ('meta', 'history')"
        ).fetchall()
        assert {name: connection.sql(f"from {name} limit 0").pl().schema for (name,) in names} == migrate.run_tables()


def test_a_migration_is_applied_once_and_keeps_the_data(db, next_format):
    before = query(db, FORMATS)
    next_format("alter table kpi.summary add column novel bigint default 7;")
    for _ in range(2):
        assert load(new_run(), db) is None
    assert query(db, FORMATS) == [*before, (len(before) + 1,)]
    assert query(db, "select novel, planned_orders from kpi.summary") == [(7, 2)] * 3


def test_an_older_format_is_read_without_being_changed(db, next_format):
    before = db.read_bytes()
    next_format("update clean.orders set customer = 'migrated';")
    assert read_run(db)["clean.orders"]["customer"].to_list() == ["migrated"] * 2
    assert db.read_bytes() == before


def test_a_migration_that_fails_changes_nothing_and_the_run_is_kept(db, next_format):
    before = db.read_bytes()
    next_format("drop table kpi.costs; select error('half way');")
    assert "half way" in load(new_run(), db)
    assert db.read_bytes() == before


def test_a_newer_format_is_refused(db):
    with duckdb.connect(db) as connection:
        connection.execute("insert into meta.migrations values (99, '9.0.0', '2030-01-01')")
    before, refusal = db.read_bytes(), r"format 99, written by wireplan 9\.0\.0.*Upgrade wireplan"
    with pytest.raises(InputError, match=refusal):
        check_destinations(db, db.parent)
    with pytest.raises(InputError, match=refusal):
        read_run(db)
    assert "Upgrade wireplan" in load(new_run(), db)
    assert db.read_bytes() == before
