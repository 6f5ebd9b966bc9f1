import os
import socket
from contextlib import closing
from unittest import mock

import pytest
from click.testing import CliRunner
from wireplan.flows.cli import main
from wireplan.flows.runtime.local_server import LocalServer
from wireplan.flows.runtime.session import keep_prefect_quiet

keep_prefect_quiet()


@pytest.fixture
def wireplan(tmp_path, monkeypatch):
    """Runs a command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, [str(argument) for argument in arguments])


@pytest.fixture(scope="session")
def prefect_api(process_environment, tmp_path_factory):
    """A client of a temporary server, which every tracked run in this process then reports to.

    It is wireplan's own, which starts sooner than that of Prefect's test harness.
    """
    from prefect import get_client
    from prefect.settings import temporary_settings

    home = tmp_path_factory.mktemp("prefect")
    with mock.patch.dict(os.environ, process_environment | {"PREFECT_HOME": str(home)}, clear=True):
        keep_prefect_quiet()
        server = LocalServer(None)
    with (
        closing(server),
        temporary_settings({"api.url": server.wait_for_api_url(), "home": home}),
        get_client(sync_client=True) as client,
    ):
        yield client


@pytest.fixture(scope="session")
def process_environment(tmp_path_factory):
    """For real wireplan processes: no server is configured, and Prefect's home is not the user's."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("PREFECT", "DO_NOT"))}
    return inherited | {"PREFECT_HOME": str(tmp_path_factory.mktemp("prefect")), "TERM": "xterm"}


@pytest.fixture
def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]
