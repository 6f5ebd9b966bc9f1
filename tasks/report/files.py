"""Writes a run's files into a folder."""

from pathlib import Path

import polars as pl

from ...sql.runner import Tables


def write_files(tables: Tables, out: Path) -> list[Path]:
    out.mkdir(parents=True, exist_ok=True)
    plan = tables["results.plans"].filter(pl.col("plan") == "final").drop("plan")
    plan.sort("stage", "machine_id", "start").write_csv(out / "plan.csv", datetime_format="%Y-%m-%d %H:%M:%S")
    return [out / "plan.csv"]
