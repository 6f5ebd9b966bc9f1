"""The public API, through the example in its docs."""

import re
from pathlib import Path

import polars as pl
import pytest
from support.warehouse import two_orders
from wireplan.flows import api

PAGE = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")


def test_the_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
    result = names["result"]
    assert result.plan.filter(stage=1)["order_id"].to_list() == ["B", "A"]
    assert result.run_id is None
    assert 0 < result.lower_bound <= result.cost
    assert api.score("week", "out/plan.csv", names["settings"]).costs["late_hours"] == 200
    assert Path("wireplan.duckdb").exists()
    (warning,) = api.solve(names["frames"], api.Settings(iterations=0, from_run="latest")).warnings
    assert "`from_run` has no effect" in warning


def test_the_page_names_all_that_is_public():
    assert [name for name in api.__all__ if f"`{name}" not in PAGE] == []


def test_tables_come_in_any_usual_form_and_orders_set_aside_are_warned_of(tmp_path):
    plant = two_orders().order("No routing")
    frames = {file.stem: pl.read_csv(file) for file in plant.write(tmp_path).glob("*.csv")}
    frames["orders"], frames["machines"] = frames["orders"].to_dict(as_series=False), frames["machines"].to_dicts()
    frames["routings"], frames["spool_types"] = frames["routings"].to_pandas(), frames["spool_types"].lazy()
    frames["snapshot"] = frames["snapshot"].to_arrow()
    result = api.solve(frames, plant.settings)
    assert [warning.partition(":")[0] for warning in result.warnings] == [
        "Order No routing is set aside, and not planned"
    ]
    for snapshot, plan in ((frames, result.plan), (tmp_path, result.plan.to_pandas())):
        scored = api.score(snapshot, plan, plant.settings)
        assert (scored.broken, scored.cost) == ((), result.cost)
    assert api.score(frames, result.plan.head(1), plant.settings).broken


@pytest.mark.parametrize(
    "frames", [{"orders": "orders.csv"}, {"orders": {"a": [1], "b": [1, 2, 3], "c": [1, 2]}}, "week"]
)
def test_what_is_no_table_raises_an_input_error(frames):
    with pytest.raises(api.InputError, match=r"orders cannot be read as a table|must be a dict"):
        api.solve(frames)


def test_bad_data_raises_an_input_error():
    with pytest.raises(api.InputError, match="machines"):
        api.solve({"orders": pl.DataFrame({"order_id": ["A"]})})
