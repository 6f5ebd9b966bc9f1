import pickle
from concurrent.futures import ThreadPoolExecutor

import duckdb
import polars as pl
import pytest
from wireplan.schemas.errors import WireplanError
from wireplan.sql import database, runner
from wireplan.sql.database import RunDatabase

NUMBERS = pl.DataFrame({"number": [3, 1, 2]})


@pytest.fixture(params=["in memory", "in a file"])
def tables(request, tmp_path, monkeypatch):
    monkeypatch.setattr(database, "MOST_CACHED_ROWS", 0)
    return RunDatabase({"kpi.numbers": NUMBERS}, tmp_path / "run.duckdb" if request.param == "in a file" else None)


def test_threads_read_a_table_back_in_its_order(tables):
    with ThreadPoolExecutor(4) as pool:
        assert all(frame.equals(NUMBERS) for frame in pool.map(tables.get, ["kpi.numbers"] * 20))


def test_a_query_joins_tables_with_frames(tables):
    assert tables.query("from kpi.numbers semi join odd using (number)", odd=NUMBERS[:1]).rows() == [(3,)]


def test_a_table_is_read_as_it_was_last_replaced_changed_or_dropped():
    tables = RunDatabase({"kpi.numbers": NUMBERS, "clean.numbers": NUMBERS})
    tables["kpi.numbers"] = NUMBERS + 19
    del tables["clean.numbers"]
    tables.change("kpi.numbers", "delete from kpi.numbers where number = 20")
    assert tables["kpi.numbers"]["number"].to_list() == [22, 21]
    assert list(tables.schemas()) == ["kpi.numbers"]


def test_a_write_that_fails_leaves_the_other_tables(tables):
    with pytest.raises(duckdb.ParserException):
        tables["kpi.no such name"] = NUMBERS
    assert list(tables) == list(tables.schemas()) == ["kpi.numbers"]


def test_it_travels_without_its_file(tables):
    copy = pickle.loads(pickle.dumps(tables))
    assert copy.file is None
    assert copy.query("from kpi.numbers").equals(NUMBERS)


@pytest.mark.parametrize("rows", [{"method": ["alone"], "lower_bound": [-1.0]}, {"method": pl.Series(dtype=pl.String)}])
def test_a_table_that_breaks_its_model_is_not_stored(tables, rows):
    with pytest.raises(WireplanError, match=r"results\.bounds breaks its model"):
        tables["results.bounds"] = pl.DataFrame(rows)
    assert list(tables) == ["kpi.numbers"]


def test_it_can_be_read_after_it_is_saved_and_so_can_the_file(tables, tmp_path):
    tables.save(tmp_path / "saved.duckdb")
    assert [file.name for file in tmp_path.iterdir()] == ["saved.duckdb"]
    assert tables["kpi.numbers"].equals(NUMBERS)
    with duckdb.connect(tmp_path / "saved.duckdb", read_only=True) as connection:
        assert connection.sql("from kpi.numbers").pl().equals(NUMBERS)


def test_a_file_that_is_not_saved_goes_with_its_run(tmp_path):
    tables = RunDatabase({"kpi.numbers": NUMBERS}, tmp_path / "run.duckdb")
    assert tables.file.exists()
    del tables
    assert list(tmp_path.iterdir()) == []


def test_an_empty_table_keeps_its_types(tables):
    schema = {"end": pl.Datetime("us"), "order_id": pl.String, "lots": pl.Int64}
    tables["kpi.nothing"] = pl.DataFrame(schema=schema)
    assert tables["kpi.nothing"].schema == tables.schemas()["kpi.nothing"] == schema


def test_it_moves_into_memory_when_the_disk_fills_up(tables, tmp_path, monkeypatch):
    monkeypatch.setattr(database, "SPARE_BYTES", 2**62)
    tables.checkpoint()
    tables["kpi.more"] = NUMBERS
    assert (tables.file, list(tmp_path.iterdir())) == (None, [])
    assert tables.query("from kpi.numbers join kpi.more using (number)").height == 3
    tables.save(tmp_path / "saved.duckdb")
    with duckdb.connect(tmp_path / "saved.duckdb", read_only=True) as connection:
        assert connection.sql("from kpi.numbers").pl().equals(NUMBERS)


def test_a_large_table_comes_back_whole_though_its_batches_share_columns(tables, monkeypatch):
    monkeypatch.setattr(runner, "BATCH_ROWS", 2)
    rows = pl.DataFrame({"file": ["a", "a", "a", "a", "b"], "number": [1, None, 1, None, 1], "line": range(5)})
    tables["kpi.rows"] = rows
    assert tables["kpi.rows"].equals(rows)


def test_a_query_that_has_no_room_to_spill_is_a_full_disk(tmp_path):
    tables = RunDatabase({"a.small": pl.DataFrame({"x": [1]})}, tmp_path / "run.duckdb")
    tables.change("a.small", "set memory_limit = '20MB'; set threads = 1; set max_temp_directory_size = '1MB'")
    with pytest.raises(OSError, match=r"No space left on device\. Free some room"):
        tables.query("select repeat(i::varchar, 20) as text from range(1000000) as numbers (i) order by text")
