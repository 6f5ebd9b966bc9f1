import polars as pl
import pytest
from support.planned import planned, quick_plant, random_run, with_plan
from support.tiny import plan
from wireplan.tasks.explain import LATE_PARTS, late_orders


def reasons(tables):
    return {row["order_id"]: row for row in late_orders(tables).to_dicts()}


def parts(row):
    return pytest.approx([row[part] for part in LATE_PARTS])


def waits(tables, order_id):
    return tables["results.waits"].filter(order_id=order_id).drop("order_id").rows()


@pytest.fixture(scope="module")
def queues():
    """Alone, A would end at 4: an hour late. It waits 3 + 1 hours for drawing and then 2 for bunching."""
    plant = quick_plant().drawer("M1").buncher("B1").order("A", {"M1": 2, "B1": 2}, due=3)
    plant.order("X", {"M1": 3, "B1": 5}).order("Y", {"M1": 1}, route="draw")
    return planned(plant)


QUEUED = (("X", "M1", 0, 3), ("Y", "M1", 3, 4, None), ("X", "B1", 3, 8), ("A", "B1", 8, 10))


def test_lateness_is_split_and_the_orders_ahead_are_named(queues):
    tables = with_plan(queues, final=plan(*QUEUED, ("A", "M1", 4, 6)))
    [late] = reasons(tables).values()

    assert parts(late) == [1, 4, 2]
    assert waits(tables, "A") == [(1, "M1", "X", 3), (1, "M1", "Y", 1), (2, "B1", "X", 2)]
    assert late["main_reason"] == "drawing"
    assert late["reason"] == "Waited on M1 behind X, Y. Waited on B1 behind X. Late even with the plant to itself."


def test_drawing_just_in_time_does_not_hide_the_queue_for_bunching(queues):
    tables = with_plan(queues, searched=plan(*QUEUED, ("A", "M1", 4, 6)), final=plan(*QUEUED, ("A", "M1", 6, 8)))
    assert parts(reasons(tables)["A"]) == [1, 4, 2]


def test_slack_shortens_both_waits_alike_and_slow_running_is_no_queue():
    plant = quick_plant().drawer("M1").drawer("M2").drawer("M3").buncher("B1").buncher("B2").buncher("B3")
    plant.order("A", {"M1": 2, "B1": 2}, due=7).order("X", {"M1": 4, "B1": 4})
    plant.order("slow", {"M2": 1, "M3": 4, "B2": 2, "B3": 4}, due=3)
    plant.order("overdue", {"B2": 1}, route="bunch", due=-2)
    operations = [("X", "M1", 0, 4), ("A", "M1", 4, 6), ("X", "B1", 4, 8), ("A", "B1", 8, 10)]
    operations += [("slow", "M3", 0, 4), ("slow", "B3", 4, 8), ("overdue", "B2", 0, 1, None)]
    late = reasons(with_plan(planned(plant), final=plan(*operations)))

    assert parts(late["A"]) == [0, 2, 1]  # It queues 4 and 2 hours, and has 3 to spare.
    assert parts(late["slow"]) == [0, 3, 2]
    assert (late["slow"]["slow_drawing_hours"], late["slow"]["slow_bunching_hours"]) == (3, 2)
    assert late["slow"]["reason"].startswith("Another machine could draw it sooner than M3.")
    assert (parts(late["overdue"]), late["overdue"]["reason"]) == ([3, 0, 0], "Overdue before the plan begins.")


def test_with_overlap_a_lot_waits_from_when_its_share_is_drawn():
    plant = quick_plant(overlap=True).drawer("M1").buncher("B1")
    plant.order("A", {"M1": 4, "B1": 4}, spool_count=2, due=6).order("X", {"B1": 3}, route="bunch")
    operations = plan(("A", "M1", 0, 4), ("X", "B1", 0, 3, None), ("A", "B1", 3, 5), ("A", "B1", 5, 7))

    assert waits(with_plan(planned(plant), final=operations), "A") == [(2, "B1", "X", 1)]


@pytest.mark.parametrize("seed", range(3))
def test_the_parts_add_up_under_any_rules(seed):
    tables = random_run(seed)
    late = late_orders(tables)

    assert late.height == tables["kpi.summary"]["late_orders"].item() > 0
    assert late.select(pl.sum_horizontal(list(LATE_PARTS))).to_series().to_list() == pytest.approx(late["late_hours"])
    assert late.select(pl.min_horizontal(pl.col("^.*_hours$")).min()).item() >= 0
    assert late["reason"].str.len_chars().min() > 0
