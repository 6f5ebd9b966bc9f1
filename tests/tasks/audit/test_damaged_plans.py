"""However a plan is damaged, the audit answers, and as the independent judge does."""

import random
import runpy
from datetime import datetime, timedelta

import polars as pl
import pytest
from support.random_plant import random_plant
from support.reference import reference
from support.solving import solve
from wireplan.tasks.audit import audit, fill_blank_ends

RULES_OF_THE_JUDGE = ["downtime", "changeovers", "releases", "priorities", "overlap", "blank_wip"]


@pytest.fixture(scope="module")
def planned():
    plant = random_plant(7, orders=20, rules=RULES_OF_THE_JUDGE)
    tables = plant.tables()
    return plant, tables, solve(tables, plant.settings, "joint").plan()


def damaged(plan, rng):
    rows = plan.to_dicts()
    for _ in range(rng.randint(1, 3)):
        row, other = rng.sample(rows, 2)
        shift = timedelta(seconds=rng.choice([-7200, -3, -1, 1, 3, 600, 90_000]))
        match rng.choice(["copy", "drop", "repeat", "move", "stretch"]):
            case "copy":
                column = rng.choice(["order_id", "machine_id", "spool_type", "start", "end", "stage", "lot"])
                row[column] = other[column]
            case "drop":
                rows.remove(row)
            case "repeat":
                rows.append(dict(row))
            case "move":
                row |= {"start": row["start"] + shift, "end": row["end"] + shift}
            case "stretch":
                row["end"] += shift
    # Of an order's mixed spool types, the judge goes by the first row's and the audit by the earliest lot's.
    return pl.DataFrame(rows, schema=plan.schema).sort("start", maintain_order=True)


@pytest.mark.parametrize("overlap", [False, True])
def test_verdict_and_cost_are_the_judges(planned, overlap, tmp_path):
    plant, tables, sound = planned
    judge = runpy.run_path(str(reference("check_plan.py")))
    snapshot, rng = judge["Snapshot"](plant.write(tmp_path)), random.Random(overlap)
    settings = plant.settings.model_copy(update={"overlap": overlap})
    for _ in range(60):
        plan = damaged(sound, rng)
        theirs = judge["judge"](snapshot, plan.cast(pl.String).fill_null("").to_dicts(), overlap)
        ours = audit(tables, plan, settings).as_json()
        del ours["measures"]
        assert list(ours) == list(theirs)
        assert ours | {"first_broken": 0} == pytest.approx(theirs | {"first_broken": 0}, abs=2e-3)


def test_nonsense_is_reported(planned):
    plant, tables, sound = planned
    nonsense = [
        *({column: None} for column in ("order_id", "machine_id", "start", "end")),
        *({column: moment} for column in ("start", "end") for moment in (datetime.min, datetime.max)),
        {"order_id": "'; drop table x; --"},
        {"machine_id": ""},
    ]
    for change in nonsense:
        plan = pl.DataFrame([sound.row(0, named=True) | change, *sound.to_dicts()[1:]], schema=sound.schema)
        verdict = audit(tables, plan, plant.settings)
        assert verdict.breaches, change
        assert verdict.cost >= 0
    beyond_the_calendar = sound.with_columns(end=pl.lit(2**62).cast(pl.Datetime("us")))
    assert audit(tables, beyond_the_calendar, plant.settings).breaches[0].rule == "times_are_given"
    assert len(audit(tables, sound.clear(), plant.settings).breaches) == 20


def test_blank_ends_are_worked_out_over_stops_and_changeovers(planned):
    plant, tables, sound = planned
    filled = fill_blank_ends(tables, sound.with_columns(end=pl.lit(None, pl.Datetime("us"))), plant.settings)
    assert (filled["end"] - sound["end"]).abs().max() <= timedelta(seconds=1)
    assert not filled["end"].has_nulls()
