"""Two years of weekly runs of full size: the warehouse's size, and the time to publish, read and prune.

python -m benchmarks.warehouse
"""

import itertools
import statistics
import tempfile
from pathlib import Path

from wireplan.flows.pipeline.planning import plan_week, read_snapshot
from wireplan.flows.pipeline.record import describe_run
from wireplan.schemas.settings import Settings
from wireplan.sql.runner import Tables
from wireplan.tasks.load import list_runs, load, prune, read_run
from wireplan.tasks.samples.synthetic import PlantOptions, write_snapshot

from .measuring import seconds_of

RUNS = 104
DISTINCT_WEEKS = 4
"""They take turns. DuckDB compresses a few runs at a time, so a repeat that far apart saves it next to nothing."""
TIMED = 5
SETTINGS = Settings(seconds=1)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        db = Path(scratch, "plans.duckdb")
        snapshots = (
            write_snapshot(Path(scratch, str(seed)), PlantOptions(seed=seed)) for seed in range(DISTINCT_WEEKS)
        )
        weeks = itertools.cycle([plan_week(read_snapshot(str(week), SETTINGS), SETTINGS) for week in snapshots])

        def next_run() -> Tables:
            week = next(weeks)
            return week | describe_run(week, SETTINGS, "plan")

        def publish(count: int) -> None:
            if warning := load([next_run() for _ in range(count)], db):
                raise SystemExit(warning)

        first = seconds_of(lambda: publish(1))
        while (missing := RUNS - list_runs(db).height) > 0:
            publish(min(missing, 8))
        megabytes = db.stat().st_size / 1e6
        reading = seconds_of(lambda: read_run(db))
        publishing = [seconds_of(lambda: publish(1)) for _ in range(TIMED)]
        pruning = seconds_of(lambda: prune(db, keep=RUNS // 2))
        pruned_megabytes = db.stat().st_size / 1e6

    print("| what | figure | target |\n|---|---:|---|")
    print(f"| publish the first run | {first:.1f} s | |")
    print(f"| file with {RUNS} runs | {megabytes:,.0f} MB | |")
    print(f"| publish one more: median of {TIMED} | {statistics.median(publishing):.1f} s | at most 5 s |")
    print(f"| publish one more: slowest | {max(publishing):.1f} s | at most 5 s |")
    print(f"| read every table of the latest run | {reading:.1f} s | |")
    print(f"| prune to {RUNS // 2} runs | {pruning:.1f} s | |")
    print(f"| file after pruning | {pruned_megabytes:,.0f} MB | |")


if __name__ == "__main__":
    main()
