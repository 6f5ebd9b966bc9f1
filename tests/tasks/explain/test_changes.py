"""results.changes: what differs from the plan in force, and why."""

import pytest
from support.planned import planned, quick_plant, random_run, with_plan
from support.tiny import at, plan
from wireplan.tasks.explain.changes import find_changes

EITHER = {"M1": 2, "M2": 2}


def two_orders(due=1000):
    """In force: A and then B on M1, two hours each."""
    plant = quick_plant().drawer("M1").drawer("M2").order("A", EITHER, route="draw")
    return (
        plant.order("B", EITHER, route="draw", due=due).in_force("A", "M1", 0, 2, None).in_force("B", "M1", 2, 4, None)
    )


def changes(plant, *operations):
    tables = with_plan(planned(plant), final=plan(*((*operation, None) for operation in operations)))
    return {order_id: rest for order_id, *rest in tables["results.changes"]["order_id", "change", "reason"].rows()}


def test_the_same_plan_has_no_changes_and_nor_has_finished_work():
    plant = two_orders().begun("A", "M1", -3, -1)
    assert changes(plant, ("B", "M1", 2, 4)) == {}


def test_a_rush_order_is_named_as_the_reason_for_what_gives_way():
    plant = two_orders().order("R", EITHER, route="draw", due=2)
    assert changes(plant, ("R", "M1", 0, 2), ("A", "M2", 0, 2), ("B", "M1", 2, 4)) == {
        "A": ["rerouted", "It makes room for R on M1."],
        "R": ["new", "It is not in the plan in force."],
    }


def test_an_order_that_overtakes_to_be_on_time_says_so():
    assert changes(two_orders(due=2), ("B", "M1", 0, 2), ("A", "M1", 2, 4)) == {
        "B": ["resequenced", "Left as it was, it would be 2.0 h late."],
        "A": ["retimed", "It makes room for B on M1."],
    }


def test_a_breakdown_is_the_reason_for_the_work_behind_it_too():
    reason = "M1 is not available until 2026-11-09 11:00."
    assert changes(two_orders().down("M1", 0, 5), ("A", "M1", 5, 7), ("B", "M2", 0, 2)) == {
        "A": ["retimed", reason],
        "B": ["rerouted", reason],
    }


def test_the_floors_own_choice_and_an_order_that_can_no_longer_be_made():
    plant = two_orders().begun("B", "M2", -1, done_kg=50).drawer("M3").down("M3", 0)
    plant.order("C", {"M3": 1}, route="draw").in_force("C", "M3", 0, 1, None)
    found = changes(plant, ("A", "M1", 0, 2), ("B", "M2", 0, 1))

    assert found.keys() == {"B", "C"}
    assert found["B"] == ["rerouted", "It has begun on another machine than planned."]
    assert found["C"][0] == "set_aside"


@pytest.mark.parametrize("seed", range(3))
def test_the_rerouted_orders_are_those_that_the_scorecard_counts(seed):
    tables = random_run(seed)
    counted = tables["kpi.scorecard"].filter(term="changed_orders")["amount"].item()

    assert tables["results.changes"].filter(change="rerouted").height == counted
    assert not tables["results.changes"]["reason"].has_nulls()


def test_less_handling_names_only_what_has_changed():
    plant = quick_plant().drawer("M1").buncher("B1").buncher("B2", "L2").order("A", {"M1": 1, "B1": 1, "B2": 1})
    run = planned(plant.in_force("A", "M1", 0, 1).in_force("A", "B2", 1, 2))
    assert run["results.changes"]["reason"].item() == "It needs less handling: lots moved from 1 to 0."


def reprints(tables):
    counts = (f"{kind}_operations" for kind in ("added", "removed", "altered"))
    return {machine_id: rest for machine_id, *rest in tables["results.reprints"].select("machine_id", *counts).rows()}


@pytest.mark.parametrize("last_machine", ["B1", "B2"])
def test_a_begun_order_was_to_end_with_its_last_lot_whichever_is_running(last_machine):
    plant = quick_plant().buncher("B1").buncher("B2")
    plant.order("A", {"B1": 8, "B2": 8}, route="bunch", spool_count=2, wip_lots=2, due=0.5)
    plant.in_force("A", "B1", -7, -3).in_force("A", last_machine, -3, 1)
    plant.begun("A", last_machine, -6, -2, done_kg=100, lots=2).begun("A", "B1", -2, done_kg=25, lots=2)
    row = planned(plant)["results.changes"].row(0, named=True)

    assert (row["end_before"], row["end"], row["became_late"]) == (at(1), at(3), False)


def test_the_planners_own_move_is_a_change_for_the_floor_but_not_in_the_measure():
    plant = quick_plant().drawer("M1").drawer("M2").drawer("M3")
    plant.order("A", EITHER, route="draw").in_force("A", "M2", 0, 2, None, pinned=True)
    tables = planned(plant.order("C", {"M3": 2}, route="draw").in_force("C", "M3", 0, 2, None))
    find_changes(tables, plan(("A", "M1", 0, 2, None), ("C", "M3", 0, 2, None)))

    moved = tables["results.changes"].select("order_id", "drawing_machine_id_before", "drawing_machine_id", "reason")
    assert moved.rows() == [("A", "M1", "M2", "The planner has moved it.")]
    assert reprints(tables) == {"M1": [0, 1, 0], "M2": [1, 0, 0]}
    assert not tables["results.orders"]["changed"].any()


def test_a_list_is_reprinted_for_another_order_of_work_or_a_long_delay_but_not_for_a_short_one():
    tables = planned(two_orders())

    def after(*operations):
        return reprints(with_plan(tables, final=plan(*((*operation, None) for operation in operations))))

    assert after(("A", "M1", 3, 5), ("B", "M1", 5, 7)) == {}
    assert after(("B", "M1", 0, 2), ("A", "M1", 2, 4)) == {"M1": [0, 0, 1]}
    assert after(("A", "M1", 9, 11), ("B", "M1", 11, 13)) == {"M1": [0, 0, 2]}


def test_a_held_or_cancelled_order_comes_off_its_list():
    plant = quick_plant().drawer("M1").drawer("M2").order("A", EITHER, route="draw")
    tables = planned(plant.order("H", EITHER, route="draw", status="held").in_force("A", "M1", 0, 2, None, pinned=True))
    find_changes(tables, plan(("A", "M1", 0, 2, None), ("H", "M2", 0, 2, None), ("gone", "M2", 2, 4, None)))

    assert tables["results.changes"].select("order_id", "change").rows() == [("H", "set_aside")]
    assert reprints(tables) == {"M2": [0, 2, 0]}


@pytest.mark.parametrize("stop", [0, 3])
def test_a_stop_with_no_end_is_named_and_not_the_routings_that_it_takes_away(stop):
    found = changes(two_orders().down("M1", stop), ("A", "M2", 0, 2), ("B", "M2", 2, 4))
    assert found["B"] == ["rerouted", "M1 is out of service."]
