import tempfile
from functools import cache

from support.warehouse import new_run, query
from wireplan.tasks.load import blank, load, prepare_warehouse

CATALOG = "select schema_name, table_name, column_name, data_type, comment from duckdb_columns() order by all"


def test_preparing_leaves_nothing_at_the_warehouses_place(tmp_path):
    prepare_warehouse(tmp_path / "plans.duckdb")
    assert blank._making().result()
    assert list(tmp_path.iterdir()) == []


def test_without_a_temporary_folder_the_same_warehouse_is_built_in_place(db, tmp_path, monkeypatch):
    run = new_run()
    monkeypatch.setattr(blank, "_making", cache(blank._making.__wrapped__))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    assert load(run, tmp_path / "new.duckdb") is None
    assert blank._making().result() is None
    ours = f"from ({CATALOG}) where comment is not null"
    assert query(tmp_path / "new.duckdb", ours) == query(db, ours)
