import pytest
from support.browser import chromium
from support.planned import midweek_plant, planned, quick_plant, small_plant
from wireplan.tasks.report import write_files


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def small_run():
    return planned(small_plant())


@pytest.fixture(scope="session")
def small_files(small_run, tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    write_files(small_run, out)
    return out


@pytest.fixture(scope="session")
def crew_files(tmp_path_factory):
    """Changeovers take two hours, and A waits for B's."""
    plant = quick_plant(crews=[{"size": 1, "stage": 2, "location": location} for location in ("L1", "<i>L2")])
    for order_id, buncher, location, due in (("A", "B1", "L1", 6), ("B", "B2", "L1", 5), ("C", "B3", "<i>L2", 9)):
        plant.buncher(buncher, location, changeover_hours=2).order(order_id, {buncher: 3}, route="bunch", due=due)
    write_files(planned(plant), out := tmp_path_factory.mktemp("crews"))
    return out


@pytest.fixture(scope="session")
def midweek_files(tmp_path_factory):
    out = tmp_path_factory.mktemp("midweek")
    write_files(planned(midweek_plant()), out)
    return out
