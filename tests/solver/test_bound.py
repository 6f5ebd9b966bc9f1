"""Bounds worked out by hand. That they hold under every rule is tested against the exact model, in test_exact.py."""

import pytest
from support.framed import framed
from support.tiny import Plant, hours_of
from wireplan.schemas.measures import MEASURES
from wireplan.tasks.solve.bound import bound


def bounds_of(plant):
    """The bounds by method, and each order's earliest end, unavoidable late hours and least cost."""
    tables = bound(framed(plant).planning, plant.settings)
    orders = {order: (hours_of(end), *rest) for order, end, *rest in tables["results.order_bounds"].rows()}
    return dict(tables["results.bounds"].rows()), orders


def test_an_order_alone_weighs_a_move_against_lateness():
    # Both lots on B1 end at 2 + 8 and cost 5 late hours, 180. One lot carried to B2 ends all at 6, but costs 1,036.
    plant = Plant().drawer("M1").buncher("B1").buncher("B2", "L2")
    bounds, orders = bounds_of(plant.order("A", {"M1": 2, "B1": 8, "B2": 8}, spool_count=2, due=5))

    assert orders == {"A": (6, 1, 180)}
    assert bounds == {"alone": 180, "lagrangian": pytest.approx(180, rel=0.01)}


def test_an_order_alone_waits_for_stops_changeovers_and_pins():
    # P is drawn 0-3. A takes a changeover and 2 hours around the stop, so until 7, and is bunched until 8.
    plant = Plant().drawer("M1", changeover_hours=1).buncher("B1").down("M1", 4, 5)
    plant.order("P", {"M1": 3}, route="draw", due=1).in_force("P", "M1", 0, 3, None, pinned=True)
    _, orders = bounds_of(plant.order("A", {"M1": 2, "B1": 1}, diameter_mm=0.3, due=2, priority=2))

    assert orders == {"A": (8, 6, 432), "P": (3, 2, 72)}


def test_a_machine_must_travel_to_every_diameter():
    # From 0.25 down to 0.2 and up to 0.4 is 0.25 mm.
    plant = Plant().drawer("M1", diameter_mm=0.25)
    for order, diameter_mm in {"A": 0.2, "B": 0.3, "C": 0.4}.items():
        plant.order(order, {"M1": 1}, route="draw", diameter_mm=diameter_mm)
    bounds, _ = bounds_of(plant)

    assert bounds["alone"] == 0
    assert 0.98 * 2250 <= bounds["lagrangian"] <= 2250


@pytest.mark.parametrize(("machine", "route"), [("M1", "draw"), ("B1", "bunch")])
def test_orders_queue_for_a_machine(machine, route):
    # Eight orders of an hour, all due now, end 1 + 2 + … + 8 = 36 hours late.
    plant = Plant().drawer("M1").buncher("B1")
    for order in "ABCDEFGH":
        plant.order(order, {machine: 1}, route=route, due=0)
    bounds, _ = bounds_of(plant)

    assert bounds["alone"] == 8 * 36
    assert 0.85 * 36 * 36 <= bounds["lagrangian"] <= 36 * 36


def test_due_dates_force_a_trip():
    # A sweep up from 0.2 is 0.2 mm. But B at 0.4 is urgent, and A at 0.2 is not released: there and back is 0.4 mm.
    plant = Plant().drawer("M1", diameter_mm=0.2).order("A", {"M1": 10}, route="draw", release=30)
    bounds, _ = bounds_of(plant.order("B", {"M1": 1}, route="draw", diameter_mm=0.4, due=1, priority=100))

    assert 0.98 * 3600 <= bounds["lagrangian"] <= 3600


@pytest.mark.parametrize(("machine", "route"), [("M1", "draw"), ("B1", "bunch")])
def test_a_machine_must_change_to_each_family_once(machine, route):
    plant = Plant().drawer("M1", last_family="x").buncher("B1", last_family="x").changeover("family", cost=300)
    for order, family in zip("ABCDE", "xyyzz", strict=True):
        plant.order(order, {machine: 1}, route=route, family=family)
    bounds, _ = bounds_of(plant)

    assert 0.98 * 600 <= bounds["lagrangian"] <= 600


def test_an_order_ends_no_sooner_than_its_running_work_allows():
    # A's drawing has 2 hours left after the stop, and its lot is carried for 3. B's only lot is running.
    plant = Plant(transport_hours=3).drawer("M1").buncher("B1", "L2").buncher("B2").down("M1", 0, 10)
    plant.order("A", {"M1": 4, "B1": 1}).begun("A", "M1", -2, done_kg=50, lots=1, spool_type="S")
    _, orders = bounds_of(plant.order("B", {"B2": 8}, route="bunch").begun("B", "B2", -2, done_kg=25, lots=1))

    assert orders == {"A": (16, 0, 1000), "B": (6, 0, 0)}


def test_the_least_of_each_measure():
    # A ends at 3 + 2 at best, with a move and a spare roller. B can be on time. M1 must go from 0.3 to 0.2 and to 0.5.
    plant = Plant().drawer("M1", diameter_mm=0.3).buncher("B1", "L2", rollers=2, changeover_hours=1)
    plant.order("A", {"M1": 3, "B1": 1}, due=2, priority=2).order("B", {"M1": 4}, route="draw", diameter_mm=0.5)
    least = dict(bound(framed(plant).planning, plant.settings)["results.measure_bounds"].rows())

    expected = {"setup_mm": 0.4, "moves": 1, "roller_mismatch": 1, "changeover_hours": 1, "finish_days": 7 / 24}
    expected |= {"late_hours": 6, "late_orders": 1, "worst_late_hours": 3}
    assert least == pytest.approx(dict.fromkeys(MEASURES, 0) | expected)


def test_balanced_gets_no_search_for_prices():
    assert list(bounds_of(Plant(goal="balanced").drawer("M1").order("A", {"M1": 2}, route="draw"))[0]) == ["alone"]


def test_lots_past_the_number_that_is_placed_still_have_a_bound():
    # 100 lots, each carried to L2, take 10 hours on the one buncher.
    stock = {"route": "bunch", "spool_count": 100, "wip_lots": 100, "wip_location": "L1"}
    bounds, _ = bounds_of(Plant().buncher("B1", "L2").order("A", {"B1": 10}, due=0, **stock))

    assert 100_000 <= max(bounds.values()) <= 100_360


def test_no_time_leaves_the_bound_of_each_order_alone():
    bounds, _ = bounds_of(Plant(seconds=0).drawer("M1").order("A", {"M1": 2}, route="draw", due=1))

    assert bounds == {"alone": 36}


def test_no_orders():
    assert bounds_of(Plant().drawer("M1")) == ({"alone": 0}, {})
