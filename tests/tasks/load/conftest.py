import shutil

import pytest
from support.warehouse import new_run
from wireplan.tasks.load import load


@pytest.fixture(scope="session")
def one_run_warehouse(tmp_path_factory):
    file = tmp_path_factory.mktemp("warehouse") / "plans.duckdb"
    assert load(new_run(label="first"), file) is None
    return file


@pytest.fixture
def db(one_run_warehouse, tmp_path):
    """A warehouse that holds one run, labelled first. Its name would trip SQL or a glob that took it unquoted."""
    return shutil.copy(one_run_warehouse, tmp_path / "plant's [1].duckdb")
