"""Time and memory of extract and validate: a week in each form, and larger weeks as CSV.

python -m benchmarks.reading
"""

import resource
import shutil
import sqlite3
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl
from wireplan.schemas.settings import Settings
from wireplan.tasks.extract import extract
from wireplan.tasks.samples.synthetic import PlantOptions, invent_snapshot
from wireplan.tasks.validate import enforce, validate
from xlsxwriter import Workbook

Frames = dict[str, pl.DataFrame]
COPIES = (10, 100)


def write_csv(frames: Frames, path: Path) -> None:
    path.mkdir()
    for table, frame in frames.items():
        frame.write_csv(path / f"{table}.csv", datetime_format="%Y-%m-%d %H:%M:%S")


def write_parquet(frames: Frames, path: Path) -> None:
    path.mkdir()
    for table, frame in frames.items():
        frame.write_parquet(path / f"{table}.parquet")


def write_sap_list(frames: Frames, path: Path) -> None:
    path.mkdir()
    for table, frame in frames.items():
        text = frame.write_csv(separator="|", decimal_comma=True, datetime_format="%d.%m.%Y %H:%M:%S")
        header, *rows = (f"|{line}|" for line in text.splitlines())
        (path / f"{table}.txt").write_text("\r\n".join([header, "-" * 20, *rows]), encoding="cp1254")


def write_workbook(frames: Frames, path: Path) -> None:
    with Workbook(path) as book:
        for table, frame in frames.items():
            frame.write_excel(book, table)


def write_sqlite(frames: Frames, path: Path) -> None:
    with closing(sqlite3.connect(path)) as connection, connection:
        for table, frame in frames.items():
            rows = frame.with_columns(pl.col(pl.Datetime, pl.Date).cast(pl.String)).rows()
            connection.execute(f"create table {table} ({', '.join(map(repr, frame.columns))})")
            connection.executemany(f"insert into {table} values ({', '.join('?' * frame.width)})", rows)


FORMS: dict[str, Callable[[Frames, Path], None]] = {
    "CSV": write_csv,
    "Parquet": write_parquet,
    "SAP list": write_sap_list,
    "xlsx": write_workbook,
    "SQLite": write_sqlite,
}


def with_more_orders(frames: Frames, copies: int) -> Frames:
    def repeated(frame: pl.DataFrame) -> pl.DataFrame:
        return pl.concat(frame.with_columns(pl.col("order_id") + f"-{copy}") for copy in range(copies))

    return {table: repeated(frame) if "order_id" in frame.columns else frame for table, frame in frames.items()}


def read(path: Path) -> tuple[int, float, float, float]:
    """Routings, seconds to extract, seconds to validate, and the process's peak memory in MB."""
    settings = Settings()
    started = time.perf_counter()
    tables = extract(path, settings)
    extracted = time.perf_counter()
    tables |= validate(tables, settings)
    enforce(tables, settings)
    validated = time.perf_counter()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return tables["valid.routings"].height, extracted - started, validated - extracted, peak


def write(form: str, copies: int, path: Path) -> None:
    week = invent_snapshot(PlantOptions())
    FORMS[form](week if copies == 1 else with_more_orders(week, copies), path)


def command_seconds(path: Path) -> float:
    program = shutil.which("wireplan", path=Path(sys.executable).parent) or "wireplan"
    started = time.perf_counter()
    subprocess.run([program, "validate", path], check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    print("| synthetic snapshot | routings | extract, s | validate, s | peak MB | `wireplan validate`, s |")
    print("|---|---:|---:|---:|---:|---:|")
    # A process for each job, so that no peak of memory is inherited.
    with TemporaryDirectory() as folder, ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for form, copies in [*((form, 1) for form in FORMS), *(("CSV", copies) for copies in COPIES)]:
            path = Path(folder, f"{form} {copies}")
            pool.submit(write, form, copies, path).result()
            routings, extracting, validating, peak = pool.submit(read, path).result()
            name = f"a week, {form}" if copies == 1 else f"{copies} times the orders, {form}"
            whole = f"{command_seconds(path):.1f}" if copies == 1 else ""
            print(
                f"| {name} | {routings:,} | {extracting:.2f} | {validating:.2f} | {peak:,.0f} | {whole} |", flush=True
            )


if __name__ == "__main__":
    main()
