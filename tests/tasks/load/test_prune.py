import duckdb
from support.warehouse import id_of, new_run, published, query
from wireplan.tasks.load import load, prune
from wireplan.tasks.load.migrate import run_tables


def test_old_runs_go_from_every_table_and_all_else_stays(db):
    old, kept = [new_run("failed")], [new_run(), new_run("scenario"), new_run()]
    load(old + kept, db)
    with duckdb.connect(db) as connection:
        connection.execute("create table kpi.mine as select run_id from results.runs")
        connection.execute("create macro tonnes(kg) as kg / 1000")
    comments = "select schema_name, table_name, column_name, comment from duckdb_columns() order by all"
    commented = query(db, comments)

    assert prune(db, keep=2, dry_run=True)["kind"].to_list() == ["failed", "plan"]
    assert len(published(db)) == 5
    assert prune(db, keep=2).height == 2

    every_id = " union ".join(f"select run_id from {name}" for name in run_tables())
    assert {run_id for (run_id,) in query(db, every_id)} == set(map(id_of, kept))
    assert query(db, "select count(*), tonnes(500) from kpi.mine") == [(5, 0.5)]
    assert query(db, comments) == commented
    assert prune(db, keep=2).is_empty()
