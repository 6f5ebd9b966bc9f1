"""results.changes: what differs from the plan in force, and why."""

import pytest
from support.planned import planned, quick_plant, random_run, with_plan
from support.tiny import plan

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
