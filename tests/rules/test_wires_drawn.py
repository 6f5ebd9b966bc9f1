"""A drawing machine is rethreaded when its share of a strand's wires changes, which depends on the machine."""

import pytest
from support.planned import planned, quick_plant
from support.tiny import hours_of


def threading(**machine):
    plant = quick_plant(weights={"changeover_hours": 100}, iterations=3000).drawer("M1", **machine)
    return plant.changeover("wires_drawn", hours=1)


def draw(plant, order_id, wires, routings):
    return plant.order(order_id, routings, route="draw", wire_count=wires)


def test_orders_that_are_threaded_alike_run_together():
    plant = threading(channels=16, last_wire_count=28).drawer("M2", last_wires_drawn=7).buncher("B1", rollers=2)
    for order_id, wires, components in (("A", 7, 1), ("B", 14, 1), ("C", 19, 3), ("D", 27, 2)):
        draw(plant, order_id, wires, {"M1": (1, components)})
    plant.order("E", {"M2": (1, 2), "B1": 1}, wire_count=14)
    operations = planned(plant)["results.operations"]

    assert set(operations.filter(machine_id="M1")["order_id"][:2]) == {"B", "D"}
    changes = operations.filter(operations["changeover_hours"] > 0)
    assert changes["position", "changeover_hours", "changeover_causes"].rows() == [(3, 1, "wires drawn 14 to 7")]


@pytest.mark.parametrize(("components", "end"), [(2, 2), (1, 3)])
@pytest.mark.parametrize("is_paused", [False, True])
def test_begun_work_leaves_its_machine_threaded(components, end, is_paused):
    plant = draw(threading().buncher("B1"), "running", 14, {"M1": (2, components)}).begun("running", "M1", -1)
    if is_paused:
        plant.order("next", {"M1": 2, "B1": 0.2}, wire_count=7).begun("next", "M1", -3, -2, done_kg=50)
        plant.begun("next", "B1", -1.5, -1.4, done_kg=10, lots=1, spool_type="S")
    else:
        draw(plant, "next", 7, {"M1": 1})
    assert hours_of(planned(plant)["results.operations"].filter(order_id="next", stage=1)["end"].item()) == end


def test_a_rule_for_a_buncher_is_warned_of():
    plant = draw(threading().changeover("wires_drawn", hours=1, stage=2), "A", 7, {"M1": 1})
    assert plant.tables()["results.findings"].filter(check_name="idle_rule")["line"].to_list() == [3]
