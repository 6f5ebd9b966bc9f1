"""A program written against a release keeps working."""

import gc
from functools import cache
from pathlib import Path

import polars as pl
import pytest
from promises.surface import PARTS
from promises.usage import HERE
from wireplan.flows import api

PLANT = HERE / "plant"
SETTINGS = api.Settings(iterations=2000, workers=1, untracked=True, max_set_aside_share=0.5)


@cache
def facts(part):
    return set(part())


@pytest.mark.parametrize("part", PARTS)
def test_all_that_was_released_still_holds(release, part):
    released = (release / f"{part.__name__}.txt").read_text(encoding="utf-8").splitlines()
    assert sorted(set(released) - facts(part)) == []


def test_a_given_plan_costs_the_same():
    # M2 steps 0.4, 0.25, 0.35 mm. 002 and 004 change location. 001 leaves a roller spare, and is 9 hours late at
    # priority 2; 002 is 10 hours late.
    costs = {"setup_mm": 0.25 * 9000, "moves": 2 * 1000, "roller_mismatch": 1000, "late_hours": (18 + 10) * 36}
    score = api.score(PLANT, settings=SETTINGS)
    assert (score.broken, score.late_orders, score.cost) == ((), 2, pytest.approx(6258))
    assert {term: score.costs[term] for term in costs} == pytest.approx(costs)


def solve():
    return api.solve({file.stem: pl.read_csv(file, infer_schema=False) for file in PLANT.iterdir()}, SETTINGS)


def plan():
    return api.plan(PLANT, SETTINGS)


@pytest.mark.parametrize("call", [solve, plan])
def test_a_results_tables_are_frames_that_outlive_the_call(call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tables = call().tables
    gc.collect()
    Path("wireplan.duckdb").unlink(missing_ok=True)
    frames = dict(tables)
    assert {type(frame) for frame in frames.values()} == {pl.DataFrame}
    assert {"raw.orders", "clean.orders", "derived.combinations", "results.operations", "kpi.costs"} <= set(frames)
    assert sorted(frames["results.orders"]["order_id"]) == ["001", "002", "003", "004", "005"]
    assert frames["kpi.costs"].filter(plan="final")["cost"].sum() == pytest.approx(frames["kpi.summary"]["cost"].item())
