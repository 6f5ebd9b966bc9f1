"""What a run costs besides its search: `--help`, the other steps, and tracking by Prefect.

python -m benchmarks.startup [SNAPSHOT]     a synthetic week of full size, unless one is named
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from wireplan.flows.runtime.session import LocalServer, keep_prefect_quiet
from wireplan.tasks.load import list_runs
from wireplan.tasks.samples.synthetic import PlantOptions, write_snapshot

WIREPLAN = [sys.executable, "-c", "from wireplan.flows.cli import main; main()"]
REPEATS = 3


def seconds(*arguments: str, **variables: str) -> float:
    began = time.perf_counter()
    subprocess.run([*WIREPLAN, *arguments], env=os.environ | variables, capture_output=True, check=True)
    return time.perf_counter() - began


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        snapshot = sys.argv[1] if sys.argv[1:] else str(write_snapshot(folder / "week", PlantOptions()))
        db = folder / "plans.duckdb"
        os.environ.pop("PREFECT_API_URL", None)
        os.environ["PREFECT_HOME"] = str(folder / "prefect")
        keep_prefect_quiet()

        def outside_search(*flags: str, **variables: str) -> float:
            # A short search, under the default time limit, so that the bound beside it takes its usual share.
            run = ["run", snapshot, "--db", str(db), "--out", str(folder / "out"), "--iterations", "400000"]
            return seconds(*run, *flags, **variables) - list_runs(db)["search_seconds"][0]

        outside_search("--untracked")  # It may have to compile.
        help_seconds = statistics.median(seconds("--help") for _ in range(REPEATS))
        untracked = statistics.median(outside_search("--untracked") for _ in range(REPEATS))
        steps = json.loads(list_runs(db)["step_seconds"][0])
        tracked = {"temporary server, first start": outside_search()}
        tracked["temporary server"] = statistics.median(outside_search() for _ in range(REPEATS))
        server = LocalServer(None)
        with closing(server):
            url = server.wait_for_api_url()
            tracked["running server"] = statistics.median(outside_search(PREFECT_API_URL=url) for _ in range(REPEATS))

    print("| what | seconds | target |\n|---|---:|---|")
    print(f"| `--help` | {help_seconds:.2f} | under 0.5 |")
    print(f"| all but the search, `--untracked` | {untracked:.1f} | under 5 |")
    print(f"| the bound, which runs beside the search | {steps['Bound the cost']:.1f} | |")
    for name, total in tracked.items():
        print(f"| added by tracking: {name} | {total - untracked:.1f} | |")


if __name__ == "__main__":
    main()
