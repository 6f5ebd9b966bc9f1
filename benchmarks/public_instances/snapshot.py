"""Jobs and machines as a plant's tables. All orders have one diameter, and a job with setups is a family of its own."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import polars as pl

AS_OF = datetime(2026, 1, 5, 6, 0, 1)
"""The odd second keeps every due time off midnight, which would mean the end of that day."""
NEVER_DUE_HOURS = 24 * 300
STOP = datetime(2027, 12, 24), datetime(2027, 12, 27)
"""Long after the work, so that the published results still hold."""


class Shop(NamedTuple):
    """Jobs and machines count from 0, and times are in hours."""

    runs: Sequence[tuple[int, int, float]]
    """A job, a machine that can run it, and the time."""
    stages: Sequence[int]
    """By machine."""
    weights: Sequence[int] = ()
    due: Sequence[float] = ()
    setups: Sequence[tuple[int, int, int, float]] = ()
    """A machine; the earlier job, or -1 for none; the later; and the time between them."""
    free_from: Sequence[float] = ()

    def tables(self) -> dict[str, pl.DataFrame]:
        jobs, machines = range(1 + max(job for job, _, _ in self.runs)), range(len(self.stages))
        orders = {
            "order_id": [_order(job) for job in jobs],
            "due": [_at(hours) for hours in self.due or [NEVER_DUE_HOURS] * len(jobs)],
            "priority": self.weights or [1] * len(jobs),
            "family": [f"F{job}" for job in jobs],
        }
        machine_ids = pl.DataFrame({"machine_id": [_machine(machine) for machine in machines]})
        rules = [("family", _machine(machine), f"F{old}", f"F{new}", hours) for machine, old, new, hours in self.setups]
        return {
            "snapshot": pl.DataFrame({"as_of": [AS_OF]}),
            "orders": pl.DataFrame(orders).with_columns(
                diameter_mm=0.25, spool_count=1, spool_kg=100, route=pl.lit("both" if 2 in self.stages else "draw")
            ),
            "machines": machine_ids.with_columns(
                stage=pl.Series(self.stages),
                location=pl.lit("plant"),
                rollers=pl.Series([1 if stage == 2 else None for stage in self.stages], dtype=pl.Int64),
                last_family=pl.lit("F-1"),
                available_from=pl.Series([_at(hours) for hours in self.free_from or [0] * len(machines)]),
            ),
            "spool_types": pl.DataFrame({"spool_type": ["any"], "min_kg": [1], "max_kg": [1000]}),
            "machine_spools": machine_ids.with_columns(spool_type=pl.lit("any")),
            "routings": pl.DataFrame(
                [(_order(job), _machine(machine), hours) for job, machine, hours in self.runs],
                ["order_id", "machine_id", "hours"],
                orient="row",
            ),
            "changeovers": pl.DataFrame(
                rules, ["attribute", "machine_id", "from_value", "to_value", "hours"], orient="row"
            ),
        }


def write_snapshot(tables: dict[str, pl.DataFrame], folder: Path) -> None:
    downtime = tables["machines"].select("machine_id", start=STOP[0], end=STOP[1])
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in (tables | {"downtime": downtime}).items():
        if table.height:
            table.write_csv(folder / f"{name}.csv", datetime_format="%Y-%m-%d %H:%M:%S")


def _at(hours: float) -> datetime:
    return AS_OF + timedelta(seconds=round(3600 * hours))


def _order(job: int) -> str:
    return f"J{job + 1:04}"


def _machine(machine: int) -> str:
    return f"M{machine + 1:02}"
