"""The database source, on SQLite, and on the PostgreSQL that `.ci/postgres` starts."""

import os
import socket
import uuid
from datetime import datetime

import pytest
import sqlalchemy as sa
from support.forms import typed_rows
from support.snapshots import CLEAN, contents, found, read, settings_with, write
from wireplan.schemas.errors import InputError, WireplanError
from wireplan.schemas.inputs import INPUTS
from wireplan.sql import external
from wireplan.tasks.extract import database, extract, without_password

TYPES = {"integer": sa.Integer, "number": sa.Numeric(12, 3), "flag": sa.Boolean, "time": sa.DateTime}


def execute(url, statement):
    with sa.create_engine(url, poolclass=sa.NullPool, isolation_level="AUTOCOMMIT").connect() as connection:
        connection.exec_driver_sql(statement)


def fill(url):
    with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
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
    server = os.environ.get("TEST_POSTGRES_URL") or pytest.skip("no PostgreSQL; see .ci/postgres")
    name = f"erp_{uuid.uuid4().hex}"
    execute(server, f"create database {name}")
    yield fill(sa.make_url(server).set(database=name).render_as_string(hide_password=False))
    execute(server, f"drop database {name} with (force)")


@pytest.fixture(params=["sqlite", "postgres"])
def url(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(external.time, "sleep", taken.append)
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
    [("nosuch://erp:hunter2@erp/db", "not installed"), ("postgresql://erp:a@hunter2@erp/db", "%40")],
)
def test_a_mistaken_url_is_refused_without_its_password(source, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        extract(source, settings_with())
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("hana://erp:p@s?s/w:d@sap:30015", "hana://erp:***@sap:30015"),
        ("postgresql://erp@db/erp?password=pw&sslmode=require", "postgresql://erp@db/erp?password=***&sslmode=require"),
        ("mssql+pyodbc:///?odbc_connect=UID%3Derp%3BPWD%3Dpw", "mssql+pyodbc:///?odbc_connect=UID%3Derp%3BPWD%3D***"),
        ("postgresql://db:5432/erp", "postgresql://db:5432/erp"),
        ("exports/a:b@c", "exports/a:b@c"),
    ],
)
def test_a_source_is_shown_without_its_password(source, shown):
    assert without_password(source) == shown
