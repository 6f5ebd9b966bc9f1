import duckdb
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from support.warehouse import id_of, new_run, published, query
from wireplan.schemas.contract import python_models
from wireplan.schemas.errors import InputError, WireplanError
from wireplan.schemas.inputs import empty
from wireplan.tasks.load import amend_run, check_destinations, find_run, install, list_runs, load, read_run
from wireplan.tasks.load.migrate import run_tables


def test_a_run_comes_back_as_it_was_loaded_beside_the_earlier_one(db):
    run = new_run()
    assert load(run, db) is None
    back = read_run(db)
    for name, frame in run.items():
        assert_frame_equal(back[name], frame, check_column_order=False)
    assert read_run(db, "first")["results.operations"].height == 4
    assert len(published(db)) == 2


def test_the_format_has_just_the_tables_and_columns_that_runs_make():
    made = {name: empty(model) for name, model in python_models().items()} | dict(new_run())
    made["clean.snapshot_plan"] = made["clean.current_plan"]  # Only a replan makes it.
    expected = {name: {"run_id": pl.String, **frame.schema} for name, frame in made.items()}
    assert {name: dict(schema) for name, schema in run_tables().items()} == expected


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda run: {"kpi.novel": pl.DataFrame({"x": [1]})}, "no table kpi.novel"),
        (lambda run: {"kpi.costs": run["kpi.costs"].with_columns(novel=1)}, "kpi.costs.novel"),
        (lambda run: {"kpi.costs": run["kpi.costs"].drop("amount")}, "kpi.costs.amount is absent"),
        (lambda run: {"kpi.costs": run["kpi.costs"].cast({"cost": pl.Int64})}, "kpi.costs.cost is Int"),
    ],
)
def test_a_run_that_does_not_fit_is_refused_and_blocks_no_other(db, change, words):
    run = new_run()
    with pytest.raises(WireplanError, match=words):
        load(run | change(run), db)
    assert list_runs(db).height == 1


def test_loading_a_run_again_does_not_double_it(db):
    run = new_run()
    load(run, db)
    load(run, db)
    assert query(db, "select count(*) from results.operations") == [(8,)]


def test_only_a_plan_becomes_the_latest_run(db):
    first = find_run(db)
    load([new_run("scenario", label="first"), new_run("tuning", label="sweep"), new_run("failed")], db)
    assert find_run(db) == find_run(db, "latest") == find_run(db, "first") == first
    assert query(db, "select distinct run_id from latest.operations") == [(first,)]
    assert read_run(db, "sweep")["results.runs"]["kind"].item() == "tuning"


def test_a_run_is_found_by_id_by_its_start_or_by_the_newest_use_of_a_label(db):
    older, newer = new_run(label="monday"), new_run(label="monday")
    load([older, newer], db)
    assert find_run(db, id_of(older)) == find_run(db, id_of(older)[:-1]) == id_of(older)
    assert find_run(db, "monday") == id_of(newer)
    with pytest.raises(InputError, match="Did you mean `monday`"):
        find_run(db, "mondya")
    with pytest.raises(InputError, match="3 runs begin with 2"):
        find_run(db, "2")


def test_every_table_view_and_column_has_a_comment(db):
    bare = query(
        db,
        """select schema_name, table_name, null from duckdb_tables() where not internal and comment is null
        union all select schema_name, view_name, null from duckdb_views() where not internal and comment is null
        union all select schema_name, table_name, column_name from duckdb_columns()
        where not internal and comment is null""",
    )
    assert bare == []


def test_views_are_installed_anew_only_if_they_have_changed(db, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(install, "view_names")
        assert load(new_run(), db) is None
    with duckdb.connect(db) as connection:
        connection.execute("create or replace view latest.orders as select 1")
    load(new_run(), db)
    assert query(db, "select count(order_id) from latest.orders") == [(2,)]


def test_a_runs_record_can_be_amended(db):
    first = find_run(db)
    load(new_run(), db)
    second = amend_run(db, "latest", kind="withdrawn")
    assert query(db, "select run_id from latest.run") == [(find_run(db),)] == [(first,)]
    assert read_run(db, second)["results.operations"].height == 4


def test_the_file_is_in_the_storage_format_of_duckdb_1_0(db):
    load(new_run(), db)
    assert int.from_bytes(db.read_bytes()[12:20], "little") == 64


def test_reading_makes_no_warehouse(tmp_path):
    with pytest.raises(InputError, match="There is no run"):
        read_run(tmp_path / "absent.duckdb")
    assert list(tmp_path.iterdir()) == []


def test_a_place_that_cannot_take_a_run_is_refused_beforehand_and_left_alone(tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("Not a database.")
    with pytest.raises(InputError, match="cannot be opened as a warehouse"):
        check_destinations(notes, tmp_path)
    with pytest.raises(InputError, match="is a folder"):
        check_destinations(tmp_path, tmp_path)
    with pytest.raises(InputError, match="--out"):
        check_destinations(tmp_path / "new.duckdb", notes / "out")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("notes.txt", "Not a database.")]
