import pytest
from support.planned import midweek_plant, planned, small_plant
from wireplan.tasks.report import write_files


@pytest.fixture(scope="session")
def small_run():
    return planned(small_plant())


@pytest.fixture(scope="session")
def small_files(small_run, tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    write_files(small_run, out)
    return out


@pytest.fixture(scope="session")
def midweek_files(tmp_path_factory):
    out = tmp_path_factory.mktemp("midweek")
    write_files(planned(midweek_plant()), out)
    return out
