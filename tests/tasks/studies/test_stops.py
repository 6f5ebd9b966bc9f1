import pytest
from support.tiny import NO_END, Plant, at, hours_of
from wireplan.schemas.errors import InputError
from wireplan.tasks.studies.scenarios.stops import with_stop, without_stops


@pytest.fixture(scope="module")
def tables():
    plant = Plant().drawer("M1").drawer("M2", "L2").drawer("M3", "L2", available_from=NO_END)
    return plant.order("A", {"M1": 1}, route="draw").down("all", 10, 20).tables()


def stops(changed):
    rows = changed["clean.downtime"]["machine_id", "start", "end"].rows()
    return [(machine_id, hours_of(start), None if end == NO_END else hours_of(end)) for machine_id, start, end in rows]


def test_a_stop_is_added_for_a_location_or_the_plant(tables):
    assert stops(with_stop(tables, at(1), at(2), location="L2"))[3:] == [("M2", 1, 2), ("M3", 1, 2)]
    assert stops(with_stop(tables, at(1)))[3:] == [("M1", 1, None), ("M2", 1, None), ("M3", 1, None)]


def test_a_part_of_a_stop_is_lifted(tables):
    changed = without_stops(tables, at(12), at(14), machine_id="M1")
    assert stops(changed) == [("M1", 10, 12), ("M1", 14, 20), ("M2", 10, 20), ("M3", 10, 20)]
    with pytest.raises(InputError, match="M1 has no downtime to lift"):
        without_stops(tables, at(20), machine_id="M1")


def test_a_machine_comes_back_into_service(tables):
    changed = without_stops(tables, at(5), location="L2")
    assert stops(changed) == [("M1", 10, 20), ("M3", 0, 5)]
    assert changed["clean.machines"]["available_from"].max() == at(0)
