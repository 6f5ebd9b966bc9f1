import pytest
from support.tiny import NO_END, Plant, at, hours_of
from wireplan.schemas.edits import LiftStop, Stop
from wireplan.schemas.errors import InputError
from wireplan.tasks.in_force.edits.stops import add_stop, lift_stops


@pytest.fixture(scope="module")
def tables():
    plant = Plant().drawer("M1").drawer("M2", "L2").drawer("M3", "L2", available_from=NO_END)
    return plant.order("A", {"M1": 1}, route="draw").down("all", 10, 20).tables()


def stops(changed):
    rows = changed["clean.downtime"]["machine_id", "start", "end"].rows()
    return [(machine_id, hours_of(start), None if end == NO_END else hours_of(end)) for machine_id, start, end in rows]


def test_a_stop_is_added_for_a_location_or_the_plant(tables):
    assert stops(add_stop(tables, Stop(location="L2", start=at(1), end=at(2))))[3:] == [("M2", 1, 2), ("M3", 1, 2)]
    for end in (None, NO_END):
        stop = Stop(machine_id="all", start=at(1), end=end)
        assert stops(add_stop(tables, stop))[3:] == [("M1", 1, None), ("M2", 1, None), ("M3", 1, None)]


def test_a_part_of_a_stop_is_lifted(tables):
    changed = lift_stops(tables, LiftStop(machine_id="M1", start=at(12), end=at(14)))
    assert stops(changed) == [("M1", 10, 12), ("M1", 14, 20), ("M2", 10, 20), ("M3", 10, 20)]
    with pytest.raises(InputError, match="no downtime to lift for `M1`"):
        lift_stops(tables, LiftStop(machine_id="M1", start=at(20)))


def test_a_machine_comes_back_into_service(tables):
    changed = lift_stops(tables, LiftStop(location="L2", start=at(5)))
    assert stops(changed) == [("M1", 10, 20), ("M3", 0, 5)]
    assert changed["clean.machines"]["available_from"].max() == at(0)
