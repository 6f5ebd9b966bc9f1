import shutil
from contextlib import contextmanager
from threading import Thread

import httpx
import pytest
from click.testing import CliRunner
from support.planned import MARKUP, quick_plant
from wireplan.flows.board.server import open_board
from wireplan.flows.cli import main
from wireplan.schemas.settings import Settings

QUICK = """
goal = "balanced"
iterations = 2000
workers = 1
untracked = true
sequential = { iterations = 50 }
inputs = { stale_after_days = 0 }
"""


class Folder:
    """A planned week. M1 draws A, B and C in that order for B1, and C also fits M2 and B2. L is late in any plan."""

    def __init__(self, path):
        self.path, self.db = path, path / "wireplan.duckdb"

    def plant(self):
        plant = quick_plant().drawer("M1").drawer("M2", "L2").drawer("M3", "L2").buncher("B1").buncher("B2", "L2")
        plant.order("A", {"M1": 4, "B1": 8}, due=13, customer=MARKUP).order("B", {"M1": 4, "B1": 8}, due=22)
        plant.order("C", {"M1": 4, "M2": 20, "B1": 4, "B2": 40}, due=100, spool_count=4, customer="Łódź Kabel")
        return plant.order("L", {"M3": 6}, route="draw", due=3, priority=3).down("M3", 0, 2)

    def run(self, plant, *flags):
        (self.path / "quick.toml").write_text(QUICK)
        paths = ("--config", self.path / "quick.toml", "--db", self.db, "--out", self.path / "out")
        result = CliRunner().invoke(main, list(map(str, ["run", plant.write(self.path / "week"), *paths, *flags])))
        assert result.exit_code == 0, result.output

    @contextmanager
    def board(self, **settings):
        own = Settings(**{"db": self.db, "out": self.path / "out", "workers": 1, "iterations": 2000} | settings)
        with open_board(own) as server:
            thread = Thread(target=server.serve_until_stopped)
            thread.start()
            try:
                with Tab(server.address) as tab:
                    yield tab
            finally:
                server.should_exit = True
                thread.join()

    def tab(self, address):
        return Tab(address)


class Tab(httpx.Client):
    """Asks what the page asks."""

    def __init__(self, address):
        self.address = httpx.URL(address)
        assert self.address.host == "127.0.0.1"
        super().__init__(base_url=self.address.copy_with(query=None), trust_env=False, timeout=120)

    def __enter__(self):
        super().__enter__().get(self.address).raise_for_status()
        return self

    def view(self):
        return self.get("view").raise_for_status().json()

    def do(self, path, status=200, **body):
        response = self.post(path, json=body)
        assert response.status_code == status, response.text
        return response.json()

    def edit(self, verb, status=200, revision=None, **keys):
        return self.do("edit", status, edit={"verb": verb, **keys}, revision=revision)

    def go(self, done):
        self.do("go", done=done, revision=self.view()["revision"])

    def release(self, status=200):
        return self.do("release", status, by="A. Kaya", reason="Customer called", revision=self.view()["revision"])

    def plan(self):
        """Each operation's machine, order, and start and end in hours."""
        chart = self.view()["chart"]
        rows = zip(*(chart["operations"][name] for name in ("machine", "order", "start", "end")), strict=True)
        machines, orders = chart["machines"]["machine_id"], chart["orders"]["order_id"]
        return [(machines[machine], orders[order], start / 3600, end / 3600) for machine, order, start, end in rows]

    def queue(self, machine_id):
        return [order_id for on, order_id, *_ in self.plan() if on == machine_id]


@pytest.fixture(scope="session")
def planned_folder(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("board"))
    folder.run(folder.plant())
    return folder


@pytest.fixture
def folder(planned_folder, tmp_path):
    shutil.copytree(planned_folder.path, tmp_path, dirs_exist_ok=True)
    return Folder(tmp_path)


@pytest.fixture
def tab(folder):
    with folder.board() as tab:
        yield tab
