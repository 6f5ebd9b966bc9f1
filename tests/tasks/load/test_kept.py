import os
import subprocess
import sys

from support.warehouse import query, two_orders
from wireplan.tasks.load import list_runs, new_run_database
from wireplan.tasks.load.paths import WarehousePaths

KILLED_WHILE_VALIDATING = """
import os, sys
from wireplan.flows import api
from wireplan.tasks import validate

validate.validate = lambda *_: os._exit(9)
api.plan(sys.argv[1], api.Settings(db=sys.argv[2], untracked=True))
"""


def test_a_killed_runs_raw_rows_stay_for_a_week(tmp_path):
    db, snapshot = tmp_path / "plans.duckdb", two_orders().write(tmp_path / "week")
    assert subprocess.run([sys.executable, "-c", KILLED_WHILE_VALIDATING, snapshot, db], cwd=tmp_path).returncode == 9
    new_run_database(db)
    [left] = WarehousePaths(db).working.iterdir()
    assert query(left, "select order_id from raw.orders") == [("A",), ("B",)]
    assert list_runs(db).is_empty()

    os.utime(left, (0, left.stat().st_mtime - 8 * 86_400))
    new_run_database(db)
    assert not left.exists()
