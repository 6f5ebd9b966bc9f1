"""A lower bound above the plan's cost is a fault in wireplan, and must never pass for a gap of 0."""

from pathlib import Path

import polars as pl
import pytest
from support.planned import quick_plant
from wireplan.flows import api
from wireplan.tasks.solve import bound

COST = 72.0
FAULT = "This is a fault in wireplan"


def late_plant():
    """Two late hours at 36 each."""
    return quick_plant().drawer("M1").order("A", {"M1": 3}, route="draw", due=1)


@pytest.fixture
def claim_bound(monkeypatch):
    true_bounds = bound.lower_bounds
    return lambda value: monkeypatch.setattr(
        bound, "lower_bounds", lambda *arguments: true_bounds(*arguments)._replace(alone=value)
    )


@pytest.mark.parametrize(("excess", "gap"), [(0, 0), (0.001, 0), (1, None)])
def test_only_more_than_rounding_is_a_fault(claim_bound, tmp_path, excess, gap):
    claim_bound(COST + excess)
    plant = late_plant()
    frames = {file.stem: pl.read_csv(file, infer_schema=False) for file in plant.write(tmp_path).glob("*.csv")}
    result = api.solve(frames, plant.settings)
    assert result.tables["kpi.summary"].select("cost", "gap_share").row(0) == (pytest.approx(COST), pytest.approx(gap))
    assert [FAULT in warning for warning in result.warnings] == [True] * (gap is None)


def test_the_terminal_and_the_page_warn_and_give_no_gap(claim_bound, wireplan):
    claim_bound(100.0)
    done = wireplan("run", late_plant().write(Path("week")), "--untracked", "--iterations", 200, "--workers", 1)
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "The lower bound, 100.00, is above the plan's cost, 72.00" in done.stderr
    assert FAULT in page
    assert "No plan can cost less" not in done.stdout
    assert "No plan costs under" not in page
