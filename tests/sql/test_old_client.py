"""A view is stored as text, and parsed by whichever DuckDB reads it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.mornings import four_morning_warehouse
from support.warehouse import new_run, query
from wireplan.tasks.load import load

VIEWS = "select schema_name || '.' || view_name from duckdb_views() where not internal order by all"
READ_ALL = f"""
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=True)
views = connection.execute("{VIEWS}").fetchall()
print(duckdb.__version__[0], [len(connection.execute(f"from {{view}}").fetchall()) for (view,) in views])
"""
AFTER_A_PUBLICATION = """
import os
old = newest()
os.replace("next.duckdb", "wireplan.duckdb")
print([len(connection.execute("from results.runs").fetchall()) for connection in (old, newest())])
"""
KNOWN_TO_1_0 = """abs any arg_max arg_max_null arg_min arg_min_null cast coalesce columns count count_star date_trunc
epoch generate_series greatest lag lead least list_value max median min nullif row_number sum to_days to_seconds
trunc unnest"""


def test_every_view_reads_the_same_in_duckdb_1():
    if not (client := os.environ.get("TEST_OLD_DUCKDB")):
        pytest.skip("TEST_OLD_DUCKDB names no folder with a DuckDB 1.x client. .ci/run installs one.")
    db, environment = four_morning_warehouse(), os.environ | {"PYTHONPATH": client}
    read = subprocess.run([sys.executable, "-c", READ_ALL, db], env=environment, capture_output=True, check=False)
    counts = " union all ".join(f"select '{view}', count(*) from {view}" for (view,) in query(db, VIEWS))
    assert read.stdout.decode() == f"1 {[count for _, count in sorted(query(db, counts))]}\n", read.stderr.decode()


def test_the_views_call_only_what_duckdb_1_0_is_known_to_read():
    """Try a new function in the test above, and then list it. `if` is stored in a form that 1.x cannot parse."""
    stored = query(four_morning_warehouse(), "select lower(sql) from duckdb_views() where not internal")
    assert set(re.findall(r'(\w+)"?\(', str(stored))) <= set(KNOWN_TO_1_0.split())


@pytest.mark.parametrize("client", dict.fromkeys(["", os.environ.get("TEST_OLD_DUCKDB", "")]))
def test_a_notebook_sees_a_new_run_while_its_old_connections_stay_open(client, tmp_path):
    db = shutil.copyfile(four_morning_warehouse(), tmp_path / "wireplan.duckdb")
    load(new_run(), shutil.copyfile(db, tmp_path / "next.duckdb"))
    page = (Path(__file__).parents[2] / "docs" / "querying.md").read_text(encoding="utf-8")
    notebook = re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0] + AFTER_A_PUBLICATION
    environment = os.environ | {"PYTHONPATH": client, "PYTHONUTF8": "1"}
    ran = subprocess.run(
        [sys.executable, "-c", notebook], cwd=tmp_path, env=environment, capture_output=True, check=False
    )
    assert ran.stdout.splitlines()[-1:] == [b"[4, 5]"], ran.stderr.decode()
