"""Turn public scheduling instances into snapshots: `python -m benchmarks.public_instances PUBLIC OUT`.

The sets `identical`, `unrelated`, `single` and `setups` are special cases of the model. Every job is an order with
route `draw` and the same diameter, and its weight is its priority. In `setups` each is also a family of its own.
The set `pcb` holds snapshots already.
"""

import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import polars as pl

SETS = ("identical", "unrelated", "single", "setups", "pcb")
UNIT = timedelta(seconds=36)
COST_OF_A_UNIT = 0.36
"""One time unit is 0.01 h, and a late hour costs 36."""
AS_OF = datetime(2026, 1, 5, 6, 0, 1)
"""The odd second keeps every due time off midnight, which would mean the end of that day."""


class Jobs(NamedTuple):
    weights: list[int]
    due: list[int]
    times: list[list[int]]
    """By machine, then job."""
    setups: tuple[list[int], ...] = ()
    """The earlier job, or -1 for none; the later; and the time between them."""


class Instance(NamedTuple):
    name: str
    snapshot: Path
    optimum: float | None
    """The published optimum, in our cost."""


def convert_set(folder: Path, out: Path) -> Iterator[Instance]:
    """The instances of one set, written under `out` unless they are snapshots already."""
    if not (folder / "best.csv").exists():
        yield from (Instance(path.name, path, None) for path in sorted(folder.iterdir()) if path.is_dir())
        return
    for name, optimum in pl.read_csv(folder / "best.csv").select("instance", "optimum").iter_rows():
        (file,) = folder.glob(f"{name}.*")
        write_snapshot((read_jobs_with_setups if file.suffix == ".instance" else read_jobs)(file), out / name)
        yield Instance(name, out / name, optimum * COST_OF_A_UNIT)


def read_jobs(path: Path) -> Jobs:
    sizes, *rows = [[int(word) for word in line.split()] for line in path.read_text().splitlines() if line.strip()]
    if len(sizes) == 2:
        weights, *times = rows
        return Jobs(weights, [0] * len(weights), times)
    times, weights, due = rows
    # Only the name holds the number of machines, as in wt100-4m-11.
    machines = int(path.stem.split("-")[1].removesuffix("m")) if "-" in path.stem else 1
    return Jobs(weights, due, [times] * machines)


def read_jobs_with_setups(path: Path) -> Jobs:
    sections: dict[str, list[list[int]]] = {}
    rows: list[list[int]] = []
    for line in path.read_text().splitlines():
        if line.endswith(":"):
            rows = sections.setdefault(line, [])
        elif line.lstrip("-")[:1].isdigit():
            rows.append([int(word) for word in line.split()])
    times, weights, due = ([row[0] for row in sections[title]] for title in ("Process Times:", "Weights:", "Duedates:"))
    return Jobs(weights, due, [times], tuple(sections["Setup Times:"]))


def write_snapshot(jobs: Jobs, folder: Path) -> None:
    orders = [f"J{job + 1:04}" for job in range(len(jobs.weights))]
    machines = [f"M{machine + 1:02}" for machine in range(len(jobs.times))]
    tables = {
        "snapshot": pl.DataFrame({"as_of": [AS_OF]}),
        "orders": pl.DataFrame(
            {"order_id": orders, "due": [AS_OF + due * UNIT for due in jobs.due], "priority": jobs.weights}
        ).with_columns(diameter_mm=0.25, spool_count=1, spool_kg=100, route=pl.lit("draw")),
        "machines": pl.DataFrame({"machine_id": machines}).with_columns(stage=1, location=pl.lit("plant")),
        "spool_types": pl.DataFrame({"spool_type": ["any"], "min_kg": [1], "max_kg": [1000]}),
        "machine_spools": pl.DataFrame({"machine_id": machines}).with_columns(spool_type=pl.lit("any")),
        "routings": pl.DataFrame(
            [
                (order, machine, time * UNIT / timedelta(hours=1))
                for machine, times in zip(machines, jobs.times, strict=True)
                for order, time in zip(orders, times, strict=True)
            ],
            schema=["order_id", "machine_id", "hours"],
            orient="row",
        ),
    }
    if jobs.setups:
        tables["orders"] = tables["orders"].with_columns(family=pl.format("F{}", pl.int_range(pl.len())))
        tables["machines"] = tables["machines"].with_columns(last_family=pl.lit("F-1"))
        rules = [("family", f"F{old}", f"F{new}", time * UNIT / timedelta(hours=1)) for old, new, time in jobs.setups]
        tables["changeovers"] = pl.DataFrame(rules, ["attribute", "from_value", "to_value", "hours"], orient="row")
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.write_csv(folder / f"{name}.csv", datetime_format="%Y-%m-%d %H:%M:%S")


def main(public: Path, out: Path) -> None:
    print("| set | instance | optimum |\n|---|---|---:|")
    for name in SETS:
        if (public / name).is_dir():
            for instance in convert_set(public / name, out / name):
                optimum = "" if instance.optimum is None else f"{instance.optimum:.2f}"
                print(f"| {name} | {instance.name} | {optimum} |")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
