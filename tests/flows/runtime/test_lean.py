import subprocess
import sys

SCRIPT = """
from wireplan.flows.runtime.lean import lean_process
with lean_process():
    import sys, pandera.polars
    print("pandas" in sys.modules)
    from ortools.sat.python import cp_model
    print("pandas" in sys.modules)
"""


def test_pandas_is_imported_only_for_a_library_that_needs_it():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert done.stdout.split() == ["False", "True"], done.stderr
