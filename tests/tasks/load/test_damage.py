"""Files that are damaged, empty or someone else's."""

import duckdb
import pytest
from support.warehouse import id_of, new_run, published
from wireplan.schemas.errors import InputError
from wireplan.tasks.load import check_destinations, damaged_runs, list_runs, load
from wireplan.tasks.load.kept import keep
from wireplan.tasks.load.paths import WarehousePaths

HEADERS = 3 * 4096


def cut_short(file):
    file.write_bytes(file.read_bytes()[: HEADERS * 2])


def overwrite_a_table(file):
    """It still opens."""
    with duckdb.connect(file, read_only=True) as connection:
        [(block, size)] = connection.sql(
            """select max(block_id), max(block_size)
            from pragma_storage_info('results.runs'), pragma_database_size()"""
        ).fetchall()
    with file.open("rb+") as stored:
        stored.seek(HEADERS + block * size + 100)
        stored.write(b"damage")


def as_a_damaged_folder(file):
    file.unlink()
    file.with_suffix("").mkdir()
    (file.with_suffix("") / "results.runs.parquet").write_text("damage")


@pytest.mark.parametrize(
    "damage", [lambda file: file.write_bytes(b""), cut_short, overwrite_a_table, as_a_damaged_folder]
)
def test_a_damaged_kept_run_is_named_and_holds_up_no_other(db, damage):
    paths, spoilt, later = WarehousePaths(db), new_run(), new_run()
    keep(paths, spoilt)
    damage(paths.kept / f"{id_of(spoilt)}.duckdb")
    assert list_runs(db).height == 1
    assert load(later, db) is None
    assert published(db)[1:] == [id_of(later)]
    [warning] = damaged_runs(db)
    assert str(paths.damaged / id_of(spoilt)) in warning


@pytest.mark.parametrize("damage", [cut_short, overwrite_a_table])
def test_a_damaged_warehouse_is_called_so_and_its_backup_gets_the_run(db, damage):
    backup, run = db.read_bytes(), new_run()
    damage(db)
    with pytest.raises(InputError, match=r"damaged.*backup"):
        list_runs(db)
    warning = load(run, db)
    assert ("it is damaged" in warning, "The next run publishes it" in warning, damaged_runs(db)) == (True, False, [])
    db.write_bytes(backup)
    assert load([], db) is None
    assert published(db)[1:] == [id_of(run)]


def test_an_empty_file_gets_a_warning_and_a_warehouse_none(db, tmp_path):
    assert check_destinations(db, tmp_path) == check_destinations(tmp_path / "new.duckdb", tmp_path) == []
    db.write_bytes(b"")
    [warning] = check_destinations(db, tmp_path)
    assert "empty file, so this run starts a new history" in warning


@pytest.mark.parametrize("table", ["raw.orders", "meta.migrations"])
def test_someone_elses_file_with_a_table_of_our_name_is_refused(tmp_path, table):
    with duckdb.connect(db := tmp_path / "theirs.duckdb") as connection:
        connection.execute(f"create schema {table.split('.')[0]}; create table {table} as select 1 as theirs")
    with pytest.raises(InputError, match=f"has its own {table}"):
        check_destinations(db, tmp_path)
