"""The public API, through the example in its docs."""

import re
from pathlib import Path

import polars as pl
import pytest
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


def test_the_page_names_all_that_is_public():
    assert [name for name in api.__all__ if f"`{name}" not in PAGE] == []


def test_bad_data_raises_an_input_error():
    with pytest.raises(api.InputError, match="machines"):
        api.solve({"orders": pl.DataFrame({"order_id": ["A"]})})
