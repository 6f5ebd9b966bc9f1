"""A year of daily runs whose exports keep every confirmation: the time and memory that the actuals take.

python -m benchmarks.history

One synthetic week of full size is planned, and comes round again under new ids. Each day's tables are cut from that
timeline, as far as the history reads them, and are recorded as a publication records them. Times are CPU seconds.
"""

import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from wireplan.flows.pipeline.planning import plan_week, read_snapshot
from wireplan.schemas.settings import Settings
from wireplan.sql.runner import Connection, spill_to
from wireplan.tasks.load import load
from wireplan.tasks.load.connect import attach, connect
from wireplan.tasks.load.history import record_history
from wireplan.tasks.samples.synthetic import PlantOptions, write_snapshot

MEASURED_DAYS = (91, 365)
CYCLE_DAYS, NOTICE_DAYS = 13, 7
"""So about 60 orders come each day, and about 800 are open."""
VIEWS = ("confirmations", "operations", "adherence", "machines", "orders", "weeks", "machine_days")
SETTINGS = Settings(iterations=20_000, workers=1, untracked=True)

TIMELINE = f"""
create temp table cycles as select '-' || n as suffix, to_days((n * {CYCLE_DAYS})::int) as shift
from range(-1, {MEASURED_DAYS[-1] // CYCLE_DAYS + 2}) as numbers (n);
create temp table work as
select * replace (order_id || suffix as order_id, start + shift as start, "end" + shift as "end"),
    start + shift + to_minutes((hash(order_id, suffix) % 90)::int) as began, began + ("end" - start) as ended
from results.operations, cycles;
create temp table book as
select * replace (order_id || suffix as order_id, due + shift as due, "end" + shift as "end"), order_id as model_id,
    (select as_of from results.runs) + shift - interval {NOTICE_DAYS} day as arrives
from results.orders, cycles where status != 'set_aside';
create temp table ends as select order_id, max(ended) as ended from work group by all;
create temp table models as from clean.orders;
create temp table routes as from derived.routings;
create temp table plant as from clean.machines;
create temp table first_run as from results.runs;
"""
ONE_DAY = """
set variable now = (select as_of + interval {day} day from first_run);
create or replace temp table listed as select book.* from book join ends using (order_id)
where arrives <= getvariable('now') and getvariable('now') < ended;
insert into results.runs select * replace (
    '{run}' as run_id, getvariable('now') as as_of, finished_utc + interval {day} day as finished_utc
) from first_run;
insert into raw.files (run_id, table_name) values ('{run}', 'progress');
insert into clean.machines select * replace ('{run}' as run_id) from plant;
insert into results.orders by name
select * exclude (model_id, arrives, suffix, shift) replace ('{run}' as run_id) from listed;
insert into clean.orders select models.* replace ('{run}' as run_id, listed.order_id as order_id)
from listed join models on model_id = models.order_id;
insert into derived.routings select routes.* replace ('{run}' as run_id, listed.order_id as order_id)
from listed join routes on model_id = routes.order_id;
insert into results.operations by name select * exclude (began, ended, suffix, shift) replace (
    '{run}' as run_id, began < getvariable('now') as running, greatest(start, getvariable('now')) as start
) from work semi join listed using (order_id) where ended > getvariable('now');
insert into derived.progress by name select
    '{run}' as run_id, order_id, stage, machine_id, machine_id as began_on, began, ended as "end", lots, 1 as line,
    case when ended <= getvariable('now') then 'finished' else 'running' end as state, components
from work semi join listed using (order_id) where began < getvariable('now');
insert into clean.closed_progress by name
select '{run}' as run_id, order_id, machine_id, began as start, work.ended as "end", lots, operation_kg as done_kg
from work join ends using (order_id) where ends.ended <= getvariable('now');
"""
READ_A_VIEW = """
import re, sys, time, duckdb
connection = duckdb.connect(sys.argv[1], read_only=True)
began = time.process_time()
(rows,) = connection.execute(f"create temp table answer as from actuals.{sys.argv[2]}").fetchone()
peak_kb = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
print(f"{rows:,} rows, {time.process_time() - began:.1f} s, {peak_kb / 1000:,.0f} MB")
"""


def add_days(connection: Connection, days: range) -> float:
    """Return the seconds that it took to record the last of them."""
    seconds = 0
    for day in days:
        connection.execute(f"begin; {ONE_DAY.format(day=day, run=f'day-{day:03}')} commit")
        began = time.process_time()
        record_history(connection)
        seconds = time.process_time() - began
    return seconds


def measure(connection: Connection, db: Path) -> dict[str, str]:
    """Each view is read whole by a new process, whose peak memory Linux reports."""
    figures = {
        f"rows of `{name}`": f"{len(connection.table(name)):,}"
        for name in ("clean.closed_progress", "history.confirmations")
    }
    connection.execute("checkpoint warehouse; use memory; detach warehouse")
    for view in VIEWS:
        read = subprocess.run([sys.executable, "-c", READ_A_VIEW, db, view], capture_output=True, text=True, check=True)
        figures[f"`actuals.{view}`"] = read.stdout.strip()
    attach(connection, db, "warehouse", read_only=False)
    connection.execute("use warehouse")
    return figures


def main() -> None:
    columns: list[dict[str, str]] = []
    with tempfile.TemporaryDirectory() as scratch:
        snapshot, db = write_snapshot(Path(scratch, "week"), PlantOptions()), Path(scratch, "plans.duckdb")
        week = plan_week(read_snapshot(str(snapshot), SETTINGS), SETTINGS)
        if warning := load(week, db):
            raise SystemExit(warning)
        with connect(db, read_only=False) as connection:
            spill_to(connection, Path(scratch, "spill"))
            connection.execute(TIMELINE)
            for done, days in pairwise((1, *MEASURED_DAYS)):
                seconds = add_days(connection, range(done, days))
                columns.append({"record the last day": f"{seconds:.1f} s", **measure(connection, db)})

    print(f"| what | {' | '.join(f'{days} runs' for days in MEASURED_DAYS)} |\n|---|{'---:|' * len(columns)}")
    for name in columns[0]:
        print(f"| {name} | {' | '.join(column[name] for column in columns)} |")


if __name__ == "__main__":
    main()
