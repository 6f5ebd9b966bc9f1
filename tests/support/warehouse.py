"""Runs to store, and the analysts who get in their way."""

import re
import subprocess
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from support.tiny import Plant
from wireplan.flows.pipeline.planning import plan_week, read_snapshot
from wireplan.flows.pipeline.record import describe_run

QUICK = {"iterations": 200, "sequential": {"iterations": 50}, "inputs": {"stale_after_days": 0}, "untracked": True}


def two_orders(**settings):
    """A is drawn for 2 hours and bunched for 4, and so is 1 hour late in any plan. B is on time after it."""
    plant = Plant(**QUICK | settings).spool("S", 50, 500).drawer("M1").buncher("B1")
    return plant.order("A", {"M1": 2, "B1": 4}, due=5).order("B", {"M1": 1, "B1": 1})


@cache
def _planned():
    plant = two_orders()
    with TemporaryDirectory() as folder:
        return plan_week(read_snapshot(str(plant.write(folder)), plant.settings), plant.settings)


def new_run(kind="plan", label=None):
    """All the tables of a real run of `two_orders`, under a new id."""
    return _planned() | describe_run(_planned(), two_orders(label=label).settings, kind)


def id_of(run):
    return run["results.runs"]["run_id"].item()


def query(db, sql):
    with duckdb.connect(db, read_only=True) as connection:
        return connection.sql(sql).fetchall()


def documented_queries(page):
    text = (Path(__file__).parents[2] / "docs" / page).read_text(encoding="utf-8")
    return re.findall(r"```sql\n(.*?)```", text, re.DOTALL)


def published(db):
    return [run_id for (run_id,) in query(db, "select run_id from results.runs order by finished_utc")]


_ANALYST = """
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "True")
print(flush=True)
for sql in sys.stdin:
    print(connection.execute(sql).fetchall(), flush=True)
"""


class Analyst:
    """Another process with a connection to the warehouse."""

    def __init__(self, process):
        self.process = process

    def ask(self, sql):
        print(sql, file=self.process.stdin, flush=True)
        return self.process.stdout.readline().strip()

    def crash(self):
        self.process.kill()
        self.process.wait()


@contextmanager
def analyst(db, read_only):
    command = [sys.executable, "-c", _ANALYST, str(db), str(read_only)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline(), "The analyst could not connect."
        yield Analyst(process)
