"""Uses wireplan on a tiny synthetic plant as a released program would: through its commands and its API alone."""

import json
import shlex
import shutil
from pathlib import Path

import duckdb
from click.testing import CliRunner
from wireplan.flows.cli import main

HERE = Path(__file__).resolve().parent
QUICK = "--iterations 2000 --workers 1 --untracked"
ENVIRONMENT = {"WIREPLAN_MAX_SET_ASIDE_SHARE": "0.5"}  # One of the five orders is faulty.
SHORT_TUNING = "[tune]\ntemperature = [10]\ncooling_ratio = [0.9]\ncooling_interval = [10]\niterations = [100]\n"


def lay_out_inputs():
    """Into the current folder. Every release was recorded on these files, so they never change."""
    shutil.copytree(HERE / "plant", "plant")
    shutil.copy(HERE / "scenarios.toml", ".")
    Path("tune.toml").write_text(SHORT_TUNING)
    Path("broken.csv").write_text("order_id,machine_id,start,end\n001,M1,2026-11-09 06:00:00,2026-11-09 07:00:00\n")


def wireplan(line):
    return CliRunner().invoke(main, shlex.split(line), env=ENVIRONMENT, catch_exceptions=False)


def output_of(line):
    """What a command that must succeed prints; parsed, if it was asked for JSON."""
    result = wireplan(line)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout) if "--json" in line else result.stdout


def query(sql):
    return query_each([sql])[0]


def query_each(selects):
    with duckdb.connect("wireplan.duckdb", read_only=True) as connection:
        return [connection.execute(select).fetchall() for select in selects]
