"""Kills real `wireplan run` processes at random moments, and checks the warehouse after each kill.

python -m benchmarks.kills [KILLS]

Most of a run cannot touch the warehouse, so three kills in four fall after the run has begun to store itself.
"""

import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import duckdb
from wireplan.tasks.load.kept import kept_runs
from wireplan.tasks.load.migrate import run_tables
from wireplan.tasks.load.paths import WarehousePaths
from wireplan.tasks.samples.synthetic import PlantOptions, write_snapshot

from .measuring import WIREPLAN

LANES = 2
"""Warehouses that are tried side by side."""
RUN = ["run", "week", "--untracked", "--iterations", "100", "--workers", "1"]
UNSTORED, KEEPING, PUBLISHING, PUBLISHED = MOMENTS = (
    "before it was stored",
    "while it was being kept",
    "while it was being published",
    "after it was published",
)


class Lane:
    def __init__(self, folder: Path) -> None:
        self.folder, self.paths = folder, WarehousePaths(folder / "wireplan.duckdb")
        self.counts: Counter[str] = Counter()
        write_snapshot(folder / "week", PlantOptions(scale=0.05))
        self._run_to_the_end()  # It may have to compile.
        self.planning_seconds, self.storing_seconds = self._run_to_the_end()
        self.published = self._contents()
        self.whole = next(iter(self.published.values()))

    def kill_one(self, chance: random.Random) -> None:
        """A run that ends before its kill does not count."""
        while True:
            kept_before = self._kept()
            with self._start() as process:
                if chance.random() < 0.25:
                    time.sleep(chance.uniform(0, self.planning_seconds))
                else:
                    self._wait_for_storing(process)
                    time.sleep(chance.uniform(0, self.storing_seconds))
                process.kill()
            known = {*self.published, *kept_before}
            self._check(must_hold=set(self.published))
            if process.returncode:
                self.counts[self._moment(known)] += 1
                return

    def finish(self) -> None:
        """The next run must publish all that was kept, and clear up."""
        due = {*self.published, *self._kept()}
        self._run_to_the_end()
        self._check(must_hold=due)
        # A killed run's own database is left on purpose.
        litter = [*self.paths.kept.iterdir(), *self.paths.draft.glob("*")]
        self.counts["litter"] = len(litter) + len(list((self.folder / "out").iterdir())) - 3

    def _start(self) -> subprocess.Popen[bytes]:
        self._untouched = self.paths.kept.stat().st_mtime_ns if self.paths.kept.exists() else None
        return subprocess.Popen(
            [*WIREPLAN, *RUN], cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )

    def _run_to_the_end(self) -> tuple[float, float]:
        began = time.perf_counter()
        with self._start() as process:
            self._wait_for_storing(process)
            storing = time.perf_counter()
        if process.returncode:
            raise SystemExit(f"A run that was left alone ended with {process.returncode}.")
        return storing - began, time.perf_counter() - storing

    def _wait_for_storing(self, process: subprocess.Popen[bytes]) -> None:
        kept = self.paths.kept
        while process.poll() is None and (not kept.exists() or kept.stat().st_mtime_ns == self._untouched):
            time.sleep(0.005)

    def _kept(self) -> set[str]:
        return set(kept_runs(self.paths))

    def _contents(self) -> dict[str, dict[str, int]]:
        """How many rows each run has in each table."""
        counts = " union all ".join(
            f"select run_id, '{name}', count(*) from {name} group by 1" for name in run_tables()
        )
        contents: dict[str, dict[str, int]] = {}
        with duckdb.connect(self.paths.file, read_only=True) as connection:
            for run_id, name, rows in connection.sql(counts).fetchall():
                contents.setdefault(run_id, {})[name] = rows
        return contents

    def _check(self, must_hold: set[str]) -> None:
        self.published = self._contents()
        self.counts["lost"] += len(must_hold - self.published.keys())
        self.counts["partial"] += sum(rows != self.whole for rows in self.published.values())

    def _moment(self, known: set[str]) -> str:
        if self.published.keys() - known:
            return PUBLISHED
        if self._kept() - known:
            return PUBLISHING
        return UNSTORED if self.paths.kept.stat().st_mtime_ns == self._untouched else KEEPING


def main() -> None:
    kills = int(sys.argv[1]) if sys.argv[1:] else 100

    def try_lane(number: int) -> Counter[str]:
        with tempfile.TemporaryDirectory() as scratch:
            lane, chance = Lane(Path(scratch)), random.Random(number)
            for _ in range(number, kills, LANES):
                lane.kill_one(chance)
            lane.finish()
            return lane.counts

    with ThreadPoolExecutor(LANES) as pool:
        counts = sum(pool.map(try_lane, range(LANES)), Counter())
    print("| what | count |\n|---|---:|")
    for moment in MOMENTS:
        print(f"| runs killed {moment} | {counts[moment]} |")
    print(f"| published or kept runs that were lost | {counts['lost']} |")
    print(f"| partial runs seen in the warehouse | {counts['partial']} |")
    print(f"| stray files after the next run | {counts['litter']} |")
    sys.exit(bool(counts["lost"] + counts["partial"] + counts["litter"]))


if __name__ == "__main__":
    main()
