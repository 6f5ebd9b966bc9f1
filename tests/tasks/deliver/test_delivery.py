import shutil
from pathlib import Path

import polars as pl
import pytest
from click.testing import CliRunner
from support.databases import engine, execute, new_postgres
from support.tiny import AS_OF, at
from support.warehouse import id_of, new_run
from wireplan.flows.cli import main
from wireplan.flows.pipeline.delivery import deliver_plan
from wireplan.schemas.errors import InputError, WireplanError
from wireplan.schemas.measures import MEASURES
from wireplan.schemas.settings import Settings
from wireplan.sql import external
from wireplan.tasks.deliver import deliver, undelivered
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
        deliver(db, run_ids, [url], "wireplan_")
    assert execute(url, COUNTS) == [(2, 8)]
    runs = execute(url, "select run_id, label, is_latest from wireplan_runs order by finished_utc")
    assert runs == [(ids[0], "it's 100%", False), (ids[1], None, True)]
    assert execute(url, "select distinct value from wireplan_kpis where kpi = 'late_orders'") == [(1,)]


def test_the_erp_gets_what_is_left_the_due_day_and_every_measure(db, ids, url):
    deliver(db, ids[1:], [url], "w_")
    assert execute(url, "select distinct running, kg_left from w_operations") == [(False, 100)]
    assert execute(url, "select count(due_date) from w_orders") == [(2,)]
    assert {kpi for (kpi,) in execute(url, "select kpi from w_kpis")} >= set(MEASURES)


def test_rows_carry_the_run_its_moment_and_quantities_into_the_given_schema(db, ids, postgres):
    execute(postgres, "create schema planning")
    deliver(db, ids[1:], [postgres], "planning.")
    drawing = "select run_id, as_of, operation_kg, o.end from planning.operations o where order_id = 'A' and stage = 1"
    assert execute(postgres, drawing) == [(ids[1], AS_OF, 100, at(2))]
    assert execute(postgres, "select order_id, order_kg from planning.orders order by 1") == [("A", 100), ("B", 100)]


def test_a_delivery_that_fails_half_way_writes_nothing(db, ids, url):
    deliver(db, ids[:1], [url], "wireplan_")
    execute(url, "create unique index refusing on wireplan_kpis (kpi)")
    with pytest.raises(InputError, match="Cannot deliver to"):
        deliver(db, ids, [url], "wireplan_")
    assert execute(url, COUNTS) == [(1, 4)]


def test_someone_elses_table_is_left_alone(db, ids, url):
    execute(url, f"create table orders as select '{ids[0]}' as run_id")
    with pytest.raises(InputError, match="orders is not wireplan's"):
        deliver(db, ids, [url], "")
    assert execute(url, "select * from orders") == [(ids[0],)]


def test_a_locked_table_is_not_waited_for_for_ever(db, ids, postgres, monkeypatch):
    monkeypatch.setattr(external, "LOCK_WAIT_SECONDS", 0.02)
    monkeypatch.setattr(external, "RETRY_SECONDS", (0,))
    deliver(db, ids, [postgres], "wireplan_")
    with engine(postgres).begin() as other, pytest.raises(WireplanError, match="transaction open"):
        other.exec_driver_sql("lock table wireplan_orders")
        deliver(db, ids, [postgres], "wireplan_")


def test_a_folder_gathers_the_runs_and_follows_a_withdrawal(db, ids, tmp_path):
    settings = Settings(db=db, delivery={"folder": (folder := tmp_path / "bi")})
    assert deliver_plan(ids[1], settings) is None
    assert deliver_plan(amend_run(db, ids[1], kind="withdrawn"), settings) is None
    runs = pl.read_parquet(folder / "runs.parquet").select("run_id", "kind", "is_latest")
    assert runs.rows() == [(ids[0], "plan", True), (ids[1], "withdrawn", False)]
    assert pl.read_parquet(folder / "operations")["operation_kg"].to_list() == [100] * 8


def test_a_failed_delivery_is_owed_until_publish_makes_it_up(db, ids, tmp_path):
    url = f"sqlite:///{tmp_path / 'share' / 'erp.db'}"
    warning = deliver_plan(ids[0], Settings(db=db, delivery={"database": url, "folder": tmp_path / "bi"}))
    assert "stored, but not delivered" in warning
    assert "unable to open" in undelivered(db)[ids[0]]
    assert (tmp_path / "bi" / "runs.parquet").exists()
    assert wireplan("publish", "--db", db, WIREPLAN_DELIVERY__DATABASE=url).exit_code != 0

    (tmp_path / "share").mkdir()
    assert wireplan("publish", "--db", db, WIREPLAN_DELIVERY__DATABASE=url).exit_code == 0
    assert (undelivered(db), execute(url, COUNTS)) == ({}, [(2, 8)])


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
