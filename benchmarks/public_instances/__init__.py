"""Public scheduling instances as snapshots, each with a stop in its calendar, as a plant's has."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from . import readers
from .snapshot import write_snapshot

LATE_HOUR, FINISH_HOUR = 36, 100
"""What an hour costs. One time unit of an instance is 0.01 h."""
FINISH = {"weights": {"late_hours": 0, "finish_days": 24 * FINISH_HOUR}}
NO_WAITING = {"limits": {"wip_tonne_days": 0}}


class Instance(NamedTuple):
    name: str
    snapshot: Path
    settings: dict[str, Any]
    best: float | None
    """The best published result, in our cost."""


class _Set(NamedTuple):
    read: readers.Reader
    column: str
    cost_of_one: float
    """Of that column of its best.csv."""
    settings: dict[str, Any]


SETS = {
    "identical": _Set(readers.tardiness, "optimum", readers.UNIT * LATE_HOUR, {}),
    "unrelated": _Set(readers.completion_times, "optimum", readers.UNIT * LATE_HOUR, {}),
    "single": _Set(readers.tardiness, "optimum", readers.UNIT * LATE_HOUR, {}),
    "setups": _Set(readers.tardiness_with_setups, "optimum", readers.UNIT * LATE_HOUR, {}),
    "factory": _Set(readers.factory, "makespan_hours", FINISH_HOUR, FINISH),
    "two-stage": _Set(readers.two_stages, "makespan", readers.UNIT * FINISH_HOUR, FINISH | NO_WAITING),
}


def convert_set(folder: Path, out: Path) -> Iterator[Instance]:
    """The instances of one set, written under `out`. A folder that is none of `SETS` holds snapshots already."""
    if folder.name not in SETS:
        for book in sorted(path for path in folder.iterdir() if path.is_dir()):
            write_snapshot(
                {path.stem: pl.read_csv(path, infer_schema=False) for path in book.iterdir()}, out / book.name
            )
            yield Instance(book.name, out / book.name, {}, None)
        return
    read, column, cost_of_one, settings = SETS[folder.name]
    for listed, best in pl.read_csv(folder / "best.csv").select("instance", column).iter_rows():
        (file,) = folder.glob(f"{(name := Path(listed).stem)}.*")
        write_snapshot(read(file).tables(), out / name)
        yield Instance(name, out / name, settings, best * cost_of_one)
