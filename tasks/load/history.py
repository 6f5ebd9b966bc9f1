"""Keeps the `history` schema: what the floor reported and what it was told. It outlasts the runs that it came from."""

from datetime import datetime
from itertools import accumulate
from typing import NamedTuple

from ...sql.runner import Connection, literal, source

BY_SNAPSHOT = ("history.snapshots", "history.machines", "history.stops", "history.orders", "history.operations")
HISTORY_TABLES = (*BY_SNAPSHOT, "history.confirmations")

_CANDIDATES = """
select run_id, coalesce(recorded.as_of, runs.as_of), coalesce(recorded.finished_utc, runs.finished_utc),
    runs.kind = 'plan', recorded.was_in_force
from results.runs as runs full join history.snapshots as recorded using (run_id)
where recorded.run_id is not null or (runs.kind = 'plan' and runs.as_of is not null)
order by 3, 1
"""
_THIS, _BEFORE, _AFTER = (f"getvariable('{name}')" for name in ("as_of", "as_of_before", "as_of_after"))
_CUT_OUT = f"""
insert into history.confirmations select * replace ({_AFTER} as first_as_of) from history.confirmations
where first_as_of <= {_THIS} and {_THIS} < last_as_of;
delete from history.confirmations where first_as_of = {_THIS};
update history.confirmations set last_as_of = {_BEFORE} where first_as_of < {_THIS} and {_THIS} <= last_as_of
"""
"""Afterwards no confirmation's row of snapshots includes this moment."""
_IS_TOLD_AGAIN = " and ".join(
    f"known.{column} is not distinct from told.{column}"
    for column in ("order_id", "machine_id", "actual_start", "actual_end", "paused_since", "interrupted", "twin")
)
_CORRECTED = ("lots", "components", "done_kg", "routed_hours")
_DIFFERS = " or ".join(f"coalesce(told.{name}, known.{name}) is distinct from known.{name}" for name in _CORRECTED)
_LAST_WORD = ", ".join(f"{name} = coalesce(told.{name}, known.{name})" for name in _CORRECTED)
_CONFIRM = f"""
create or replace temp table told_now as select told.*, known.rowid as known_row, {_DIFFERS} as differs
from ({source("history.confirmations")}) as told
left join history.confirmations as known on known.last_as_of = {_BEFORE} and {_IS_TOLD_AGAIN};
update history.confirmations set last_as_of = {_THIS} where rowid in (select known_row from told_now);
update history.confirmations as known set {_LAST_WORD}
from told_now as told where known.rowid = told.known_row and told.differs;
insert into history.confirmations by name select * exclude (known_row, differs) from told_now where known_row is null;
drop table told_now
"""
"""A `merge` would update every repeated row in the join's order, which takes the square of their number."""
_DROP_OUTDATED_STOPS = f"delete from history.stops where was_foreseen and as_of = {_BEFORE} and start >= {_THIS}"


class _Run(NamedTuple):
    run_id: str
    as_of: datetime
    finished_utc: datetime
    is_plan: bool | None
    """None once it is pruned."""
    was_in_force: bool | None
    """None unless it is recorded."""


def record_history(connection: Connection) -> None:
    """Bring the history up to the stored runs. What a later snapshot has followed is settled, and never changes."""
    runs = [_Run(*row) for row in connection.sql(_CANDIDATES).fetchall()]
    counted = _counted(runs)
    for run in runs:
        if run.was_in_force is not None and run not in counted:
            _forget(connection, run)
    for run in sorted(counted, key=lambda run: run.as_of):
        if run.was_in_force is None:
            _record(connection, run)
        elif run.was_in_force != counted[run]:
            mark = "update history.snapshots set was_in_force = ? where run_id = ?"
            connection.execute(mark, [counted[run], run.run_id])


def _counted(runs: list[_Run]) -> dict[_Run, bool]:
    """Of runs by their finish, the one for each `as_of`, and whether its plan was in force."""
    best: dict[datetime, tuple[tuple[bool, bool, bool], _Run]] = {}
    newest_so_far = accumulate((run.as_of for run in runs), max)
    for place, (run, newest) in enumerate(zip(runs, newest_so_far, strict=True)):
        later, is_replay = runs[place + 1 :], newest > run.as_of
        is_followed = any(other.was_in_force is not None and other.as_of > run.as_of for other in later)
        is_settled = run.was_in_force is not None and is_followed
        in_force = bool(run.was_in_force if is_settled or run.is_plan is None else run.is_plan)
        # The snapshot of a withdrawn plan still counts, unless it is out of step with the others, as by a wrong date.
        if in_force or is_settled or not (is_replay or any(other.as_of <= run.as_of for other in later)):
            rank = (is_settled, in_force, not is_replay)
            if run.as_of not in best or rank >= best[run.as_of][0]:
                best[run.as_of] = rank, run
    return {run: in_force for (_, in_force, _), run in best.values()}


def _forget(connection: Connection, run: _Run) -> None:
    _execute(connection, run, _CUT_OUT, *(f"delete from {name} where as_of = {_THIS}" for name in BY_SNAPSHOT))


def _record(connection: Connection, run: _Run) -> None:
    inserts = (f"insert into {name} by name ({source(name)})" for name in BY_SNAPSHOT)
    _execute(connection, run, _CUT_OUT, _DROP_OUTDATED_STOPS, *inserts, _CONFIRM)


def _execute(connection: Connection, run: _Run, *statements: str) -> None:
    """In one transaction, with the variables by which they and the files in `sql/history` know the run."""
    connection.execute(
        f"""set variable run_id = {literal(run.run_id)}; set variable as_of = timestamp '{run.as_of}';
        set variable as_of_before = (select max(as_of) from history.snapshots where as_of < {_THIS});
        set variable as_of_after = (select min(as_of) from history.snapshots where as_of > {_THIS});
        begin; {";".join(statements)}; commit"""
    )
