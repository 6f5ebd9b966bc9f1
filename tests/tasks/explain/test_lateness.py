import polars as pl
import pytest
from support.planned import planned, quick_plant, random_run, with_plan
from support.tiny import plan
from wireplan.tasks.explain import LATE_PARTS, late_orders


def reasons(tables):
    return {row["order_id"]: row for row in late_orders(tables).to_dicts()}


def parts(row):
    return pytest.approx({part: row[part] for part in LATE_PARTS if row[part]})


def waits(tables, order_id):
    return (
        tables["results.waits"].filter(order_id=order_id)["stage", "machine_id", "ahead_order_id", "queue_hours"].rows()
    )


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

    assert parts(late) == {"unavoidable": 1, "drawing_queue": 4, "bunching_queue": 2}
    assert waits(tables, "A") == [(1, "M1", "X", 3), (1, "M1", "Y", 1), (2, "B1", "X", 2)]
    assert late["reason"] == (
        "Queues 4.0 h on M1 behind X, Y. Queues 2.0 h on B1 behind X. Late even with the plant to itself."
    )
    [by_stage] = tables["results.late_reasons"].to_dicts()
    assert (by_stage["drawing_late_hours"], by_stage["bunching_late_hours"]) == pytest.approx((4, 2))
    assert (by_stage["drawing_wait_hours"], by_stage["main_reason"]) == (pytest.approx(4), "drawing")


def test_drawing_just_in_time_does_not_hide_the_queue_for_bunching(queues):
    tables = with_plan(queues, searched=plan(*QUEUED, ("A", "M1", 4, 6)), final=plan(*QUEUED, ("A", "M1", 6, 8)))
    assert parts(reasons(tables)["A"]) == {"unavoidable": 1, "drawing_queue": 4, "bunching_queue": 2}


def test_slack_shortens_both_waits_alike_and_slow_running_is_no_queue():
    plant = quick_plant().drawer("M1").drawer("M2").drawer("M3").buncher("B1").buncher("B2").buncher("B3")
    plant.order("A", {"M1": 2, "B1": 2}, due=7).order("X", {"M1": 4, "B1": 4})
    plant.order("slow", {"M2": 1, "M3": 4, "B2": 2, "B3": 4}, due=3)
    plant.order("overdue", {"B2": 1}, route="bunch", due=-2)
    operations = [("X", "M1", 0, 4), ("A", "M1", 4, 6), ("X", "B1", 4, 8), ("A", "B1", 8, 10)]
    operations += [("slow", "M3", 0, 4), ("slow", "B3", 4, 8), ("overdue", "B2", 0, 1, None)]
    late = reasons(with_plan(planned(plant), final=plan(*operations)))

    assert parts(late["A"]) == {"drawing_queue": 2, "bunching_queue": 1}  # It queues 4 + 2 hours, with 3 to spare.
    assert parts(late["slow"]) == {"slow": 5}
    assert late["slow"]["reason"] == (
        "Another machine could draw it sooner than M3. Runs as 1 lot on 1 buncher, not in its quickest way."
    )
    assert (parts(late["overdue"]), late["overdue"]["reason"]) == (
        {"unavoidable": 3},
        "Overdue before the plan begins.",
    )


def test_with_overlap_a_lot_waits_from_when_its_share_is_drawn():
    plant = quick_plant(overlap=True).drawer("M1").buncher("B1")
    plant.order("A", {"M1": 4, "B1": 4}, spool_count=2, due=6).order("X", {"B1": 3}, route="bunch")
    operations = plan(("A", "M1", 0, 4), ("X", "B1", 0, 3, None), ("A", "B1", 3, 5), ("A", "B1", 5, 7))

    assert waits(with_plan(planned(plant), final=operations), "A") == [(2, "B1", "X", 1)]


def test_stops_changeovers_and_transport_are_no_queue():
    plant = quick_plant(transport_hours=2).drawer("M1", last_tinned=True).drawer("M2", "L2").buncher("B1", "L2")
    plant.changeover("tinned", hours=3, cost=50, stage=1).down("M1", 4, 8)
    plant.order("A", {"M1": 1, "M2": 1, "B1": 1}, due=2).order("X", {"M1": 2}, route="draw")
    tables = with_plan(planned(plant), final=plan(("X", "M1", 0, 9, None), ("A", "M1", 9, 10), ("A", "B1", 12, 13)))
    late = reasons(tables)["A"]

    assert parts(late) == {"drawing_queue": 2, "stopped": 4, "changeover": 3, "transport": 2}
    assert tables["results.waits"]["queue_hours", "changeover_hours", "stop_hours"].rows() == [(9, 3, 4)]
    for words in (
        "M1 is stopped for 4.0 h, from Mon 9 Nov 10:00.",
        "3.0 h, the longest for tinned",
        "L1 to L2 takes 2.0 h",
    ):
        assert words in late["reason"]


def test_a_stop_that_no_plan_gets_round_is_named_too():
    plant = quick_plant().drawer("M1", available_from=1).down("M1", 2, 50).order("A", {"M1": 2}, route="draw", due=3)
    late = reasons(planned(plant))["A"]

    assert parts(late) == {"unavoidable": 48}
    assert late["reason"] == "Late even with the plant to itself. M1 is stopped for 48.0 h, from Mon 9 Nov 08:00."


def test_drawing_that_is_held_back_for_a_busy_buncher_is_a_queue_for_bunching():
    plant = quick_plant().drawer("M1").buncher("B1").order("A", {"M1": 1, "B1": 1}, due=2)
    plant.order("X", {"B1": 6}, route="bunch")
    tables = with_plan(planned(plant), final=plan(("X", "B1", 0, 6, None), ("A", "M1", 5, 6), ("A", "B1", 6, 7)))

    assert parts(reasons(tables)["A"]) == {"bunching_queue": 5}


def test_the_work_before_a_fixed_start_is_not_to_blame():
    plant = quick_plant().drawer("M1").order("A", {"M1": 1}, route="draw", due=2).order("X", {"M1": 4}, route="draw")
    tables = planned(plant.in_force("A", "M1", 5, 6, None, fixed_start=True))

    assert (
        reasons(tables)["A"]["reason"] == "Late even with the plant to itself. Waits 5.0 h for its fixed start on M1."
    )
    assert waits(tables, "A") == []


@pytest.mark.parametrize("seed", range(3))
def test_the_parts_add_up_under_any_rules(seed):
    tables = random_run(seed)
    late = late_orders(tables)

    assert late.height == tables["kpi.summary"]["late_orders"].item() > 0
    assert late.select(pl.sum_horizontal(list(LATE_PARTS))).to_series().to_list() == pytest.approx(late["late_hours"])
    assert late.select(pl.min_horizontal(list(LATE_PARTS)).min()).item() >= 0
    assert late["reason"].str.len_chars().min() > 0
