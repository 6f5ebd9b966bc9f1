import shutil
from pathlib import Path

import polars as pl
import psutil
import pytest
from click.testing import CliRunner
from sqlalchemy.exc import OperationalError
from support.databases import engine, execute, new_postgres
from support.processes import eventually
from support.tiny import AS_OF, at
from support.warehouse import documented_queries, id_of, new_run
from wireplan.flows.cli import main
from wireplan.schemas.errors import InputError, WireplanError
from wireplan.schemas.measures import MEASURES
from wireplan.sql import external
from wireplan.tasks.deliver import database, export_plans
from wireplan.tasks.load import amend_run, find_run, load

COUNTS = "select (select count(*) from wireplan_runs), (select count(*) from wireplan_operations)"


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    file, runs = tmp_path_factory.mktemp("warehouse") / "plans.duckdb", [new_run(label="it's 100%"), new_run()]
    assert load(runs, file) is None
    return file, list(map(id_of, runs))


@pytest.fixture
def db(stored, tmp_path):
    return shutil.copy(stored[0], tmp_path / "plans.duckdb")


@pytest.fixture
def ids(stored):
    return stored[1]


@pytest.fixture
def postgres():
    with new_postgres() as url:
        yield url


@pytest.fixture(params=["sqlite", "postgres"])
def url(request, tmp_path):
    return f"sqlite:///{tmp_path / 'erp.db'}" if request.param == "sqlite" else request.getfixturevalue("postgres")


def wireplan(*arguments, **variables):
    return CliRunner().invoke(main, list(map(str, arguments)), env=variables)


def test_a_repeated_delivery_doubles_nothing_and_one_run_is_the_latest(db, ids, url):
    for run_ids in (ids[:1], ids, ids[:1]):
        export_plans(db, run_ids, url, "wireplan_")
    assert execute(url, COUNTS) == [(2, 8)]
    runs = execute(url, "select run_id, label, is_latest from wireplan_runs order by finished_utc")
    assert runs == [(ids[0], "it's 100%", False), (ids[1], None, True)]
    assert execute(url, "select distinct value from wireplan_kpis where kpi = 'late_orders'") == [(1,)]


def test_the_erp_gets_what_is_left_the_due_day_and_every_measure(db, ids, url):
    export_plans(db, ids[1:], url, "w_")
    assert execute(url, "select distinct running, kg_left from w_operations") == [(False, 100)]
    assert execute(url, "select count(due_date) from w_orders") == [(2,)]
    assert {kpi for (kpi,) in execute(url, "select kpi from w_kpis")} >= set(MEASURES)


def test_rows_carry_the_run_its_moment_and_quantities_into_the_given_schema(db, ids, postgres):
    execute(postgres, "create schema planning")
    export_plans(db, ids[1:], postgres, "planning.")
    drawing = "select run_id, as_of, operation_kg, o.end from planning.operations o where order_id = 'A' and stage = 1"
    assert execute(postgres, drawing) == [(ids[1], AS_OF, 100, at(2))]
    assert execute(postgres, "select order_id, order_kg from planning.orders order by 1") == [("A", 100), ("B", 100)]


def test_a_delivery_that_fails_half_way_writes_nothing(db, ids, url):
    export_plans(db, ids[:1], url, "wireplan_")
    execute(url, "create unique index refusing on wireplan_kpis (kpi)")
    with pytest.raises(InputError, match="Cannot deliver to"):
        export_plans(db, ids, url, "wireplan_")
    assert execute(url, COUNTS) == [(1, 4)]


def test_someone_elses_table_is_left_alone(db, ids, url):
    execute(url, f"create table orders as select '{ids[0]}' as run_id")
    with pytest.raises(InputError, match="orders is not wireplan's"):
        export_plans(db, ids, url, "")
    assert execute(url, "select * from orders") == [(ids[0],)]


def test_a_locked_table_is_not_waited_for_for_ever(db, ids, postgres, monkeypatch):
    monkeypatch.setattr(external, "LOCK_WAIT_SECONDS", 0.02)
    monkeypatch.setattr(external, "RETRY_SECONDS", (0,))
    export_plans(db, ids, postgres, "wireplan_")
    with engine(postgres).begin() as other, pytest.raises(WireplanError, match="transaction open"):
        other.exec_driver_sql("lock table wireplan_orders")
        export_plans(db, ids, postgres, "wireplan_")


def test_a_frozen_backend_is_given_up_and_commits_nothing_when_it_wakes(db, ids, postgres, monkeypatch):
    export_plans(db, ids[:1], postgres, "wireplan_")
    backends, fitted = [], database._fitted

    def freeze(rows):
        if not backends:
            others = "select pid from pg_stat_activity where datname = current_database() and pid != pg_backend_pid()"
            backends.extend(psutil.Process(pid) for (pid,) in execute(postgres, f"{others} and xact_start is not null"))
            backends[0].suspend()
        return fitted(rows)

    monkeypatch.setattr(database, "_fitted", freeze)
    monkeypatch.setattr(database, "SILENT_SECONDS", 2)
    try:
        with pytest.raises(WireplanError, match="has not answered for 2 s"):
            export_plans(db, ids[1:], postgres, "wireplan_")
    finally:
        backends[0].resume()
    eventually(lambda: not backends[0].is_running())
    assert execute(postgres, COUNTS) == [(1, 4)]


def test_the_tables_can_be_replicated(db, ids, postgres):
    execute(postgres, "create publication everything for all tables")
    for _ in range(2):
        export_plans(db, ids, postgres, "wireplan_")
    assert execute(postgres, COUNTS) == [(2, 8)]


def test_the_manuals_statements_give_keys_to_tables_that_have_none(db, ids, postgres):
    export_plans(db, ids, postgres, "wireplan_")
    for table in ("operations", "orders", "kpis"):
        execute(postgres, f"alter table wireplan_{table} drop constraint wireplan_{table}_pkey")
    execute(postgres, "create publication everything for all tables")
    with pytest.raises(InputError, match="replica identity"):
        export_plans(db, ids, postgres, "wireplan_")
    execute(postgres, next(sql for sql in documented_queries("warehouse.md") if "primary key" in sql))
    export_plans(db, ids, postgres, "wireplan_")


def test_text_that_is_cut_is_warned_of(db, ids, url):
    amend_run(db, ids[1], label="x" * 1001)
    [warning] = export_plans(db, ids, url, "wireplan_")
    assert f"first 1,000 characters of label in 1 row of runs, run {ids[1]}" in warning
    assert execute(url, "select max(length(label)) from wireplan_runs") == [(1000,)]


def test_a_table_that_mysql_has_rebuilt_is_tried_again(monkeypatch):
    monkeypatch.setattr(external, "RETRY_SECONDS", (0,))
    faults = [OperationalError("", (), Exception(1412, "Table definition has changed, please retry transaction"))]

    def work(_):
        if faults:
            raise faults.pop()
        return "done"

    assert external.transact("sqlite://", work, "read", "", silent_seconds=60) == "done"


def test_export_delivers_on_demand(db, url, tmp_path):
    assert f"Delivered run {find_run(db)}" in wireplan("export", url, "--db", db).output
    assert execute(url, COUNTS) == [(1, 4)]
    assert wireplan("export", tmp_path / "bi", "--delivery", "--all-runs", "--db", db).exit_code == 0
    assert pl.read_parquet(tmp_path / "bi" / "orders").height == 4


@pytest.mark.parametrize("place", ['"nosuch://erp:hunter2@db/erp"', "DSN=erp;PWD = hunter2"])
def test_export_neither_shows_a_password_nor_makes_a_folder_of_it(db, place, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = wireplan("export", place, "--db", db)
    assert (result.exit_code, "hunter2" in result.output, list(Path().iterdir())) == (2, False, [Path(db.name)])


def test_sales_get_their_dates_also_beside_the_tables_of_an_earlier_release(db, ids, url):
    export_plans(db, ids[:1], url, "wireplan_")
    execute(url, "drop table wireplan_sales_dates")
    assert export_plans(db, ids[1:], url, "wireplan_") == []
    dates = "select sales_date >= due_date, on_time_chance < 0.9 from wireplan_sales_dates order by on_time_chance"
    assert execute(url, dates) == [(True, True), (True, False)]


def test_the_plan_is_delivered_even_if_the_dates_for_sales_cannot_be(db, ids, url):
    export_plans(db, ids[:1], url, "wireplan_")
    execute(url, "alter table wireplan_sales_dates drop column sales_date")
    [warning] = export_plans(db, ids, url, "wireplan_")
    assert warning.startswith("The dates for sales are not delivered.")
    assert execute(url, COUNTS) == [(2, 8)]
