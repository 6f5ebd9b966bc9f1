"""What if we buy a machine?"""

import pytest
from support.planned import planned, quick_plant
from support.tiny import at, hours_of
from wireplan.flows.what_if import plan_scenario
from wireplan.schemas.errors import InputError
from wireplan.schemas.scenarios import Scenario
from wireplan.schemas.settings import Settings
from wireplan.tasks.in_force.edits.machines import add_machine
from wireplan.tasks.studies.scenarios import apply_scenario, scenario_settings


@pytest.fixture(scope="module")
def base():
    """Two orders queue for B1, which works until 22:00. The plant rests from 100 to 110, and B1 from 50 to 60."""
    plant = quick_plant(shifts=[{"machine": "B1", "start": "06:00", "end": "22:00"}]).drawer("M1").buncher("B1")
    plant.order("A", {"M1": 1, "B1": 10}, due=12).order("B", {"M1": 1, "B1": 10}, due=12)
    return planned(plant.down("B1", 50, 60).down("B1", 100, 110).down("M1", 100, 110))


def buying(**machine):
    return Scenario(name="Buy", new_machines=[{"machine_id": "B9", "like": "B1"} | machine])


def test_a_second_buncher_takes_work_and_has_its_models_shifts_but_not_its_stops(base):
    (run,) = plan_scenario(base, buying(), scenario_settings(base, buying(), Settings(workers=1, iterations=2000)))

    assert base["kpi.summary"]["late_orders"].item() == 1
    assert sorted(map(hours_of, run["results.orders"]["end"])) == [11, 12]
    assert run["clean.downtime"].filter(machine_id="B9").select("start", "end").rows() == [(at(100), at(110))]
    assert run["derived.downtime"].filter(machine_id="B9")["start"].min() == at(16)
    assert run["results.edits"]["description"].to_list() == ["New machine B9, like B1"]


def test_a_location_of_one_machine_passes_on_the_plants_holiday():
    plant = quick_plant().drawer("M1").buncher("B1", "L2").order("A", {"M1": 1, "B1": 1})
    tables = plant.down("B1", 50, 60).down("all", 100, 110).tables()
    stops = add_machine(tables, buying().new_machines[0])["clean.downtime"]
    assert stops.filter(machine_id="B9")["start", "end"].rows() == [(at(100), at(110))]


@pytest.mark.parametrize(
    ("machine", "message"),
    [({"machine_id": "M1"}, "already"), ({"like": "B2"}, "no machine `B2`"), ({"location": "L7"}, "no location `L7`")],
)
def test_a_slip_is_named(base, machine, message):
    with pytest.raises(InputError, match=message):
        apply_scenario(base, buying(**machine))
