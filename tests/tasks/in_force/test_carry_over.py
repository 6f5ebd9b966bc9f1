from datetime import timedelta
from itertools import pairwise

import polars as pl
import pytest
from support.three_weeks import three_runs
from support.tiny import Plant, hours_of, plan
from wireplan.schemas.errors import InputError
from wireplan.schemas.settings import Settings
from wireplan.tasks.derive.feasibility import derive
from wireplan.tasks.in_force.carry_over import carry_over


def earlier_run(*operations, kind="plan"):
    return {
        "results.runs": pl.DataFrame({"run_id": ["r1"], "kind": [kind]}),
        "results.plans": plan(*operations).with_columns(plan=pl.lit("final")),
    }


@pytest.fixture(scope="module")
def tables():
    plant = Plant().drawer("M1").buncher("B1").buncher("B2").order("007", {"M1": 1, "B1": 1})
    plant.order("Counted", {"B1": 2, "B2": 2}, route="bunch", spool_count=3, wip_lots=2, wip_spool_type="S")
    plant.order("Uncounted", {"B1": 2}, route="bunch", spool_count=3)
    return plant.tables()


def carried(tables, *operations):
    rows = carry_over(tables, earlier_run(*operations), Settings())["in_force.plan"].sort("stage", "lot")
    return [
        (*row[:-1], hours_of(row[-1])) for row in rows["order_id", "lot", "machine_id", "spool_type", "start"].rows()
    ]


def test_finished_orders_drop_out_and_ids_are_spelled_anew(tables):
    assert carried(tables, ("Finished", "M1", 0, 1), ("7", "M1", 1, 2)) == [("007", 1, "M1", "S", 1)]


def test_an_order_that_should_have_been_drawn_but_was_not_keeps_its_drawing(tables):
    assert len(carried(tables, ("007", "M1", -9, -8), ("007", "B1", -8, -7))) == 2


def test_stock_keeps_as_many_lots_as_the_snapshot_counts(tables):
    operations = [("M1", -9, -8), ("B1", -8, -6), ("B2", -7, -1), ("B1", 3, 5)]
    assert carried(tables, *(("Counted", *operation) for operation in operations)) == [
        ("Counted", 1, "B2", "S", -7),
        ("Counted", 2, "B1", "S", 3),
    ]


def test_stock_with_no_lot_count_keeps_its_unfinished_lots(tables):
    assert carried(tables, ("Uncounted", "B1", -4, -2), ("Uncounted", "B1", -2, 1)) == [
        ("Uncounted", 1, "B1", None, -2)
    ]


def test_a_lost_machine_is_warned_of(tables):
    changed = carry_over(tables, earlier_run(("007", "M1", 0, 1), ("007", "B9", 1, 2)), Settings())
    assert changed["in_force.plan"].is_empty()
    assert changed["results.findings"].filter(table_name="current_plan")["check_name"].to_list() == ["machine_gone"]


def test_the_snapshots_pins_and_fixed_starts_stay_and_its_plan_is_set_by():
    plant = Plant().drawer("M1").drawer("M2")
    for name in ("Pinned", "Fixed", "Moved", "Free"):
        plant.order(name, {"M1": 1, "M2": 1}, route="draw")
    plant.in_force("Pinned", "M1", 0, 1, pinned=True).in_force("Fixed", "M1", 9, 10, fixed_start=True)
    tables = plant.in_force("Moved", "M2", 0, 1, pinned=True).in_force("Free", "M2", 1, 2).tables()
    ours = [(name, "M1", hour, hour + 1) for hour, name in enumerate(["Free", "Pinned", "Fixed", "Moved"])]
    changed = carry_over(tables, earlier_run(*ours), plant.settings)
    rows = changed["in_force.plan"]["order_id", "machine_id", "pinned", "fixed_start", "start"].rows()
    assert [(*row[:-1], hours_of(row[-1])) for row in rows] == [
        ("Free", "M1", False, False, 0),
        ("Pinned", "M1", True, False, 1),
        ("Fixed", "M1", False, True, 9),
        ("Moved", "M2", True, False, 0),
    ]
    assert changed["clean.snapshot_plan"].equals(tables["clean.current_plan"])


@pytest.mark.parametrize(("tolerance", "pins"), [(0.05, 1), (0.2, 0)])
def test_a_pin_ends_once_its_work_is_done_by_the_plants_own_tolerance(tolerance, pins):
    plant = Plant(inputs={"done_tolerance": tolerance, "stale_after_days": 0}).drawer("M1").buncher("B1")
    plant.order("A", {"M1": 4, "B1": 4}).begun("A", "M1", -5, -1, done_kg=85)
    tables = plant.in_force("A", "M1", -5, -1, pinned=True).in_force("A", "B1", 0, 4).tables()
    changed = carry_over(tables, earlier_run(("A", "M1", -5, -1), ("A", "B1", 0, 4)), plant.settings)
    assert changed["in_force.plan"]["pinned"].sum() == pins


def test_with_progress_the_lots_that_drop_out_are_those_that_the_floor_has_run():
    plant = Plant().buncher("B1").buncher("B2").order("A", {"B1": 2, "B2": 2}, route="bunch", spool_count=2)
    tables = plant.begun("A", "B2", -3, -2, lots=2).tables()
    tables |= carry_over(tables, earlier_run(("A", "B1", -9, -8), ("A", "B2", 4, 5)), plant.settings)
    derive(tables, plant.settings)
    assert tables["derived.kept_operations"]["machine_id"].to_list() == ["B1"]


def test_on_schedule_remembers_what_the_earlier_run_knew_to_have_begun():
    plant = Plant(on_schedule=True).drawer("M1").buncher("B1").order("A", {"M1": 1, "B1": 40})
    tables = plant.tables()
    past = plant.begun("A", "M1", -37, -36, lots=1, spool_type="S").begun("A", "B1", -36).tables()["derived.progress"]
    tables |= carry_over(tables, earlier_run(("A", "B1", -24, 4)) | {"derived.progress": past}, plant.settings)
    derive(tables, plant.settings)
    assert [(state, hours_of(end)) for state, end in tables["derived.progress"]["state", "end"].rows()] == [
        ("finished", -36),
        ("running", 4),
    ]


def test_a_scenario_never_becomes_the_plan_in_force(tables):
    with pytest.raises(InputError, match="only a plan can be the plan in force"):
        carry_over(tables, earlier_run(kind="scenario"), Settings())


def test_three_weeks_in_a_row():
    for before, after in pairwise(three_runs()):
        as_of = after["clean.snapshot"]["as_of"].item()
        routes = [dict(run["results.orders"]["order_id", "route"].rows()) for run in (before, after)]
        assert routes[0].keys() - routes[1].keys(), "some orders are finished"
        assert routes[1].keys() - routes[0].keys(), "some are new"
        assert ("both", "bunch") in {(routes[0].get(order_id), route) for order_id, route in routes[1].items()}
        assert after["results.set_aside_orders"].is_empty()

        unfinished = before["results.operations"].filter(pl.col("end") > as_of)
        place = ["order_id", "machine_id", "start"]
        assert after["clean.current_plan"][place].sort(place).equals(unfinished[place].sort(place))

        # What was to start within a day runs where it was planned, and in the same order.
        frozen = unfinished.filter(pl.col("start") < as_of + timedelta(hours=24))
        pinned = after["results.operations"].filter("pinned")
        assert frozen.height
        assert pinned["machine_id", "order_id"].rows() == frozen["machine_id", "order_id"].rows()
