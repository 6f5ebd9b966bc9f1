"""The independent judge passes our plans for the three full-size weeks, with the plant rules on together."""

import shutil
from datetime import datetime, timedelta

import polars as pl
import pytest
from support.reference import check_plan, reference
from support.solving import solve
from support.tiny import prepare
from wireplan.schemas.settings import Settings
from wireplan.tasks.audit import audit


def with_plant_rules(week, folder):
    """A copy of the week with overlapping stops, changeovers, releases and priorities."""
    shutil.copytree(week, folder, copy_function=shutil.copyfile)
    folder.chmod(0o755)
    (folder / "current_plan.csv").unlink()
    snapshot, machines, orders = (
        pl.read_csv(folder / f"{table}.csv", infer_schema=False) for table in ("snapshot", "machines", "orders")
    )
    as_of, row = datetime.fromisoformat(snapshot.item()), pl.int_range(pl.len())
    stops = [
        (machine_id, as_of + timedelta(hours=start), as_of + timedelta(hours=start + hours))
        for number, machine_id in enumerate(machines["machine_id"])
        for start, hours in ((number % 50, 3), (number % 50 + 2, 4), (144, 24), (312, 24))
    ]
    changed = {
        "downtime": pl.DataFrame(stops, ["machine_id", "start", "end"], orient="row"),
        "machines": machines.with_columns(
            changeover_hours=0.1 + row % 4 / 7, changeover_hours_per_mm=pl.when(stage="1").then(3.7)
        ),
        "orders": orders.with_columns(
            release=pl.when(row % 5 == 0).then(as_of + pl.duration(hours=row % 72)), priority=1 + row % 3
        ),
    }
    for table, frame in changed.items():
        frame.write_csv(folder / f"{table}.csv", datetime_format="%Y-%m-%d %H:%M:%S")
    return folder


@pytest.mark.parametrize("week", ["week1", "week2", "week3"])
def test_the_judge_passes_a_plan_with_all_rules_on(week, tmp_path):
    snapshot = with_plant_rules(reference(f"weeks/{week}"), tmp_path / week)
    settings = Settings(overlap=True, workers=1)
    tables = prepare(snapshot, settings)
    plan = solve(tables, settings, "joint", iterations=50_000).plan()
    plan.write_csv(tmp_path / "plan.csv", datetime_format="%Y-%m-%d %H:%M:%S")

    judged = check_plan(snapshot, tmp_path / "plan.csv", overlap=True)

    assert judged.pop("first_broken") == []
    ours = audit(tables, plan, settings).as_json()
    assert {key: ours[key] for key in judged} == pytest.approx(judged)
