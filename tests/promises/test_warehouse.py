"""A warehouse that a release wrote opens whole, with the run that it still keeps in `.pending`."""

import shutil
import tarfile
from pathlib import Path

import duckdb
import polars as pl
import pytest
from promises.surface import warehouse_columns
from promises.usage import QUICK, lay_out_inputs, output_of, query, query_each

# The same plan, with 28 weighted late hours: at 36 each, and at the 50 that the kept run was given.
COSTS = {"published": 2900 + 28 * 36, "kept": 2900 + 28 * 50}


@pytest.fixture(autouse=True)
def old_warehouse(release):
    lay_out_inputs()
    with tarfile.open(release / "warehouse.tar.xz") as archive:
        archive.extractall(filter="data")


def listed():
    return [(run["label"], run["published"]) for run in output_of("runs --json")["runs"]]


def test_its_runs_are_listed_and_compared_without_a_change_to_it():
    before = Path("wireplan.duckdb").read_bytes()
    assert listed() == [("kept", False), ("published", True)]
    compared = output_of("compare published kept --json")
    assert [compared[side]["kpis"]["cost"] for side in ("before", "after")] == pytest.approx(list(COSTS.values()))
    assert Path("wireplan.duckdb").read_bytes() == before


def kept_run():
    """Its id, and how many rows each of its tables has. The first release kept a folder, later ones a database."""
    (kept,) = Path("wireplan.duckdb.pending/runs").iterdir()
    if kept.is_dir():
        return kept.name, {file.stem: pl.read_parquet(file).height for file in kept.glob("*.parquet")}
    with duckdb.connect(kept, read_only=True) as run:
        names = run.sql("select schema_name || '.' || table_name from duckdb_tables()").fetchall()
        return kept.stem, {name: len(run.table(name)) for (name,) in names}


def test_its_kept_run_is_published_and_no_column_or_row_is_lost():
    columns = warehouse_columns()
    tables = query(
        "select table_schema || '.' || table_name, string_agg('\"' || column_name || '\"', ', ') "
        "from information_schema.columns join information_schema.tables using (table_schema, table_name) "
        "where table_type = 'BASE TABLE' group by all"
    )
    # The digest of the views is no data: each publication by other sources renews it.
    names_of = {table: names for table, names in tables if table != "meta.definitions"}
    if "history.snapshots" in names_of:  # Both runs plan one moment, for which the history names the later.
        names_of["history.snapshots"] = "as_of, has_progress, has_shifts, was_in_force"
    selects = [f"select {names} from {table}" for table, names in names_of.items()]
    rows = query_each(selects)
    run_id, kept_rows = kept_run()

    output_of("publish")
    assert listed() == [("kept", True), ("published", True)]
    assert set(columns) <= set(warehouse_columns())
    for select, before, after in zip(selects, rows, query_each(selects), strict=True):
        assert [row for row in before if row not in after] == [], select
    assert kept_rows["results.operations"]
    published = query_each(f"from {table} where run_id = '{run_id}'" for table in kept_rows)
    assert dict(zip(kept_rows, map(len, published), strict=True)) == kept_rows
    assert query("select cost from latest.summary") == [(pytest.approx(COSTS["kept"]),)]


def assert_explained_and_reported(run):
    assert output_of(f"explain 1 --run {run} --json")["order"]["late_hours"] == 9
    shutil.rmtree("out", ignore_errors=True)
    output_of(f"report {run}")
    written = pl.read_csv(f"{run}/plan.csv")
    assert pl.read_csv("out/plan.csv").select(written.columns).equals(written)
    assert f"{COSTS[run]:,}" in Path("out/report.html").read_text(encoding="utf-8")


def assert_exported(run):
    output_of(f"export parquet {run}")
    assert pl.read_parquet("parquet/kpi.summary.parquet")["cost"].item() == pytest.approx(COSTS[run])


def test_its_runs_are_read_before_and_after_the_kept_one_is_published():
    assert_explained_and_reported("published")
    assert_explained_and_reported("kept")
    assert_exported("published")
    output_of("publish")
    assert_explained_and_reported("kept")
    assert_exported("kept")


@pytest.mark.parametrize("run", COSTS)
def test_a_run_is_the_base_of_scenarios(run):
    result = output_of(f"what-if scenarios.toml --run {run} {QUICK} --json")
    assert result["base"]["kpis"]["cost"] == pytest.approx(COSTS[run])
    assert result["no_change"]["cost"] <= COSTS[run] + 0.01
    (scenario,) = result["scenarios"]
    assert (scenario["changes"]["added"], scenario["changes"]["dropped"]) == (1, 1)


@pytest.mark.parametrize("run", COSTS)
def test_a_run_is_the_plan_in_force_of_a_new_one(run):
    assert output_of(f"run plant --from-run {run} --label new {QUICK} --json")["published"]
    assert listed() == [("new", True), ("kept", True), ("published", True)]
    bases = "select base.label from latest.run as new join results.runs as base on new.base_run_id = base.run_id"
    assert query(bases) == [(run,)]


def test_it_is_pruned():
    _, kept_rows = kept_run()
    output_of("prune --keep 1")
    assert listed() == [("kept", True)]
    assert query("select count(*) from results.operations") == [(kept_rows["results.operations"],)]


def test_its_orders_are_in_the_actuals_before_it_is_upgraded_and_after_it_is_pruned():
    (listed_orders,) = query_each(["select distinct order_id from results.orders order by all"])
    output_of("export parquet published")
    assert pl.read_parquet("parquet/actuals.orders.parquet").select("order_id").rows() == listed_orders != []
    output_of("prune --keep 1")
    assert query("select order_id from actuals.orders") == listed_orders


@pytest.mark.parametrize("file", ["plan.csv", "plan.xlsx"])
def test_its_files_are_scored_as_they_were(file):
    assert output_of(f"score plant published/{file} --json")["cost"] == pytest.approx(COSTS["published"])
