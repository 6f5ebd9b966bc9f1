"""What an analyst meets: the views, the queries in the docs, the dictionary and the Parquet files."""

import shutil
from itertools import pairwise
from pathlib import Path

import polars as pl
import pytest
from support.three_weeks import SETTINGS, three_runs, three_week_warehouse
from support.warehouse import documented_queries, id_of, query
from wireplan.flows.pipeline.record import describe_run
from wireplan.tasks.load import load

DOCS = Path(__file__).parents[3] / "docs"


@pytest.fixture
def db():
    return three_week_warehouse()


def test_the_documented_queries_have_answers(db):
    """Those of `actuals` need a `progress` table, and are tried where that schema is."""
    queries = [sql for sql in documented_queries("querying.md") if "actuals." not in sql]
    assert len(queries) >= 10
    for sql in queries:
        assert query(db, sql), sql


def test_trends_compare_each_week_with_the_one_before(db):
    costs = [run["kpi.summary"]["cost"].item() for run in three_runs()]
    changes = [None, *(after - before for before, after in pairwise(costs))]
    assert query(db, "select cost, cost_change from trends.weeks") == list(zip(costs, changes, strict=True))
    by_term = query(db, "select sum(cost_change) from trends.costs group by week order by week")
    assert [change for (change,) in by_term] == pytest.approx(changes)
    late = [run["kpi.summary"]["late_orders"].item() for run in three_runs()]
    assert query(db, "select amount from trends.scorecard where term = 'late_orders'") == [(each,) for each in late]
    assert query(db, "select count(distinct week) from trends.locations where utilisation_share_change != 0") == [(2,)]


def test_a_replanned_week_counts_once_and_a_scenario_never(db, tmp_path):
    db, last = shutil.copyfile(db, tmp_path / "copy.duckdb"), three_runs()[-1]
    unrecorded = {name: table for name, table in last.items() if name != "results.runs"}
    again, scenario = (unrecorded | describe_run(unrecorded, SETTINGS, kind) for kind in ("plan", "scenario"))
    load([again, scenario], db)

    weeks = [*three_runs()[:2], again]
    assert query(db, "select run_id from trends.weeks") == [(id_of(run),) for run in weeks]
    views = query(db, "select view_name from duckdb_views() where schema_name = 'latest'")
    shown = [run_id for (view,) in views for (run_id,) in query(db, f"select distinct run_id from latest.{view}")]
    assert len(shown) > 10
    assert set(shown) == {id_of(again)}


def test_the_dictionary_is_current_and_complete(wireplan, db):
    whole, brief = (wireplan("dictionary", *flags, "--db", db).stdout for flags in ([], ["--brief"]))
    assert brief == (DOCS / "dictionary.md").read_text(encoding="utf-8"), "run: make docs"
    assert "|  |" not in whole
    tables = query(db, "select schema_name || '.' || table_name from duckdb_tables()")
    assert [name for (name,) in tables if f"### {name}\n" not in whole] == []
    assert "`latest.orders`" in brief
    assert ("### results.orders\n" in brief, "### raw.orders\n" in brief) == (True, False)


def test_export_writes_the_latest_run_or_all(wireplan, db):
    orders = Path("it's here", "results.orders.parquet")
    assert wireplan("export", orders.parent, "--db", db).exit_code == 0
    assert pl.read_parquet(orders).drop("run_id").equals(three_runs()[-1]["results.orders"])

    assert wireplan("export", orders.parent, "--all-runs", "--db", db).exit_code == 0
    assert set(pl.read_parquet(orders)["run_id"]) == {id_of(run) for run in three_runs()}
    assert {file.suffix for file in orders.parent.iterdir()} == {".parquet"}


def test_export_of_an_unknown_run_writes_nothing(wireplan, db):
    result = wireplan("export", "parquet", "nonesuch", "--db", db)
    assert (result.exit_code, Path("parquet").exists()) == (2, False)


def test_the_safe_views_add_up(db):
    run = three_runs()[-1]
    planned_kg = run["results.orders"].filter(pl.col("status").is_in(["on_time", "late"]))["order_kg"].sum()
    assert query(db, "select sum(order_kg_once) from latest.operations") == [(pytest.approx(planned_kg),)]
    assert query(db, "select sum(cost) from latest.final_costs") == [
        (pytest.approx(run["kpi.summary"]["cost"].item()),)
    ]
