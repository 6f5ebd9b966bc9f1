"""The database source, on SQLite, and on the PostgreSQL that `.ci/postgres` starts."""

import socket
from datetime import datetime

import pytest
import sqlalchemy as sa
from support.databases import engine, execute, new_postgres
from support.forms import typed_rows
from support.snapshots import CLEAN, contents, found, read, settings_with, write
from wireplan.schemas.errors import InputError, WireplanError
from wireplan.schemas.inputs import INPUTS
from wireplan.sql import external
from wireplan.tasks.extract import extract
from wireplan.tasks.extract.find import database

TYPES = {"integer": sa.Integer, "number": sa.Numeric(12, 3), "flag": sa.Boolean, "time": sa.DateTime}


def fill(url):
    with engine(url).begin() as connection:
        for table in CLEAN:
            header, rows = typed_rows(table)
            columns = [sa.Column(name, TYPES.get(INPUTS[table].columns[name].kind, sa.Text)) for name in header]
            stored = sa.Table(table, sa.MetaData(), *columns)
            stored.create(connection)
            connection.execute(stored.insert(), [dict(zip(header, row, strict=True)) for row in rows])
    return url


@pytest.fixture
def sqlite(tmp_path):
    url = f"sqlite:///{tmp_path / 'erp.db'}"
    execute(url, "pragma journal_mode = wal")
    return fill(url)


@pytest.fixture
def postgres():
    with new_postgres() as url:
        yield fill(url)


@pytest.fixture(params=["sqlite", "postgres"])
def url(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr("time.sleep", taken.append)
    return taken


def before_reading(monkeypatch, table, action):
    """Do something once, in the middle of a read."""
    fetch, pending = database._fetch, [action]

    def interrupted(connection, query, name):
        if name == table and pending:
            pending.pop()()
        return fetch(connection, query, name)

    monkeypatch.setattr(database, "_fetch", interrupted)


def test_a_database_gives_the_clean_result(url, tmp_path):
    execute(url, 'alter table machine_spools rename to "Machine Spools"')
    execute(url, "alter table routings rename to afvc")
    query = "select order_id as aufnr, machine_id, hours * 60 as hours, components from afvc where order_id like '0%';"
    tables = read(url, settings_with({"tables": {"routings": {"query": query, "units": {"hours": "minutes"}}}}))
    assert (contents(tables), found(tables)) == (contents(read(write(tmp_path / "csv"))), [])


def test_all_tables_show_one_moment(url, monkeypatch):
    before_reading(monkeypatch, "routings", lambda: execute(url, "delete from routings"))
    assert extract(url, settings_with())["raw.routings"].height == 6
    assert extract(url, settings_with())["raw.routings"].height == 0


def test_a_faulty_query_is_named_and_not_retried(url, pauses):
    with pytest.raises(InputError, match=r"nowhere.*inputs\.tables\.orders"):
        extract(url, settings_with({"tables": {"orders": {"query": "select * from nowhere"}}}))
    assert pauses == []


def test_a_sqlite_file_needs_no_url_and_a_missing_one_is_not_created(sqlite, tmp_path):
    assert extract(tmp_path / "erp.db", settings_with())["raw.orders"].height == 3
    with pytest.raises(InputError, match="names no file"):
        extract(f"{sqlite}.old", settings_with())
    assert not (tmp_path / "erp.db.old").exists()


def test_a_time_with_a_zone_is_converted(postgres):
    inputs = {"tables": {"snapshot": {"query": "select timestamptz '2026-11-09 03:00Z' as as_of"}}}
    tables = read(postgres, settings_with(inputs, timezone="Europe/Istanbul"))
    assert tables["clean.snapshot"]["as_of"].item() == datetime(2026, 11, 9, 6)


def test_a_dropped_connection_starts_the_whole_read_again(postgres, monkeypatch, pauses):
    others = "from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()"
    before_reading(
        monkeypatch, "routings", lambda: execute(postgres, f"select pg_terminate_backend(pid, 5000) {others}")
    )
    assert extract(postgres, settings_with())["raw.files"].height == len(CLEAN)
    assert len(pauses) == 1


def test_a_wrong_password_is_neither_retried_nor_shown(postgres, pauses):
    wrong = sa.make_url(postgres).set(password="hunter2").render_as_string(hide_password=False)
    with pytest.raises(InputError, match="authentication failed") as refusal:
        extract(wrong, settings_with())
    assert ("hunter2" in str(refusal.value), pauses) == (False, [])


def test_a_server_that_is_down_is_tried_again_and_is_not_bad_input(pauses):
    pytest.importorskip("psycopg")
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(WireplanError, match="Tried 4 times") as failure:
            extract(f"postgresql+psycopg://erp:hunter2@127.0.0.1:{unused.getsockname()[1]}/erp", settings_with())
    assert (failure.value.exit_code, "hunter2" in str(failure.value), len(pauses)) == (1, False, 3)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("nosuch://erp:hunter2@erp/db", "not installed"),
        ("postgresql://erp:a@hunter2@erp/db", "%40"),
        ("Driver={SQL Server};UID=erp;PWD = hunter2", "not a database URL"),
        ("host=erp password=hunter2", "not a database URL"),
    ],
)
def test_a_mistaken_url_is_refused_without_its_password(source, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        extract(source, settings_with())
    assert "hunter2" not in str(refusal.value)


def test_quotes_and_spaces_around_a_url_are_ignored(url):
    assert extract(f' "{url}"\r', settings_with())["raw.orders"].height == 3


@pytest.mark.parametrize(
    "routings",
    [{}, {"name": "routings_view"}, {"query": "select * from routings_of_today()"}],
    ids=["a table", "a view", "a function"],
)
def test_a_table_that_is_reloaded_as_the_read_begins_is_never_taken_for_empty(postgres, monkeypatch, pauses, routings):
    execute(postgres, "create table spare as table routings; create view routings_view as table routings")
    execute(
        postgres,
        "create function routings_of_today() returns setof routings stable language plpgsql "
        "as 'begin return query table routings; end'",
    )
    begin, reloads = database.postgresql.begin_reading, ["truncate routings; insert into routings table spare"]

    def after_the_snapshot(connection):
        begin(connection)
        if reloads:
            execute(postgres, reloads.pop())

    monkeypatch.setattr(database.postgresql, "begin_reading", after_the_snapshot)
    assert extract(postgres, settings_with({"tables": {"routings": routings}}))["raw.routings"].height == 6
    assert len(pauses) == 1


def test_a_reload_that_starts_during_the_read_has_to_wait(postgres, monkeypatch, pauses):
    def reload():
        with pytest.raises(sa.exc.OperationalError, match="lock timeout"):
            execute(postgres, "set lock_timeout = 10; truncate routings")

    before_reading(monkeypatch, "orders", reload)
    assert (extract(postgres, settings_with())["raw.routings"].height, pauses) == (6, [])


def test_a_table_that_stays_locked_is_named(postgres, monkeypatch, pauses):
    monkeypatch.setattr(external, "LOCK_WAIT_SECONDS", 0.02)
    with engine(postgres).begin() as other:
        other.exec_driver_sql("lock table routings")
        with pytest.raises(WireplanError, match=r"routings is locked.*Tried 4 times") as failure:
            extract(postgres, settings_with())
    assert failure.value.exit_code == 1


def test_a_server_that_stays_silent_is_given_up(postgres):
    settings = settings_with({"timeout_seconds": 0.2, "tables": {"orders": {"query": "select pg_sleep(600)"}}})
    with pytest.raises(WireplanError, match=r"has not answered for 0.2 s.*inputs.timeout_seconds"):
        extract(postgres, settings)


def test_a_materialized_view_is_found(postgres):
    execute(postgres, "alter table downtime rename to stops; create materialized view downtime as table stops")
    assert extract(postgres, settings_with())["raw.downtime"].height == 1


def test_a_name_with_a_schema_means_no_other_table(postgres):
    execute(postgres, "create schema sap; alter table downtime set schema sap")
    execute(postgres, "create table sap_downtime (like sap.downtime)")
    assert (
        extract(postgres, settings_with({"tables": {"downtime": {"name": "sap.downtime"}}}))["raw.downtime"].height == 1
    )


def test_tables_are_looked_for_in_the_current_schema_where_a_dialect_would_not(postgres, monkeypatch):
    execute(postgres, "create schema sap; alter table downtime set schema sap")
    monkeypatch.setitem(database.CURRENT_SCHEMA, "postgresql", "select 'sap'")
    with engine(postgres).connect() as connection:
        assert database._readable_names(connection) == ["downtime"]


def test_times_that_python_has_not_are_a_fault_only_where_they_are_used(postgres):
    unused = "'infinity'::date a, '-infinity'::timestamptz b, '24:00'::time c, '{infinity}'::timestamp[] d"
    query = f"select machine_id, start, 'infinity'::timestamp as end, {unused} from downtime"
    tables = read(postgres, settings_with({"tables": {"downtime": {"query": query}}}))
    assert (found(tables), tables["raw.downtime"]["end"].item()) == ([], "9999-12-31")
    query = "select machine_id, '-infinity'::timestamp as start, downtime.end from downtime"
    [(*_, table, line, column)] = found(read(postgres, settings_with({"tables": {"downtime": {"query": query}}})))
    assert (table, line, column) == ("downtime", 1, "start")


def test_an_interval_is_hours_and_never_passes_for_another_unit(postgres):
    execute(postgres, "alter table routings alter hours type interval using hours * interval '1 hour'")
    tables = read(postgres)
    assert (found(tables), tables["valid.routings"]["hours"].to_list()) == ([], [2.5, 22.515, 25, 3, 11.6, 4])
    in_minutes = read(postgres, settings_with({"tables": {"routings": {"units": {"hours": "minutes"}}}}))
    assert contents(in_minutes) == contents(tables)
