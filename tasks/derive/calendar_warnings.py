"""Warns of shifts and overtime that are valid, but probably not what was meant."""

from collections import defaultdict
from collections.abc import Iterator

import polars as pl

from ...sql.database import RunDatabase
from ..findings import Finding, as_frame, with_files

CHECKS = ("shifts_replaced", "idle_overtime", "overtime_in_stop")
WEEK_MINUTES = 7 * 24 * 60


def with_calendar_warnings(tables: RunDatabase, overtime_workers: list[list[str]]) -> pl.DataFrame:
    """The run's findings. A stored run may be derived again, as for a scenario, and so loses its old warnings."""
    earlier = tables["results.findings"].filter(~pl.col("check_name").is_in(CHECKS))
    found = [*_replaced_shifts(tables), *_idle_overtime(tables, overtime_workers), *_stopped_overtime(tables)]
    return pl.concat([earlier, with_files(as_frame(found), tables)])


def _replaced_shifts(tables: RunDatabase) -> Iterator[Finding]:
    """A few hours that lie mostly outside the wider shifts were meant as an addition to them."""
    minutes: dict[tuple[str | None, str | None], set[int]] = defaultdict(set)
    for machine_id, location, start, end in tables["clean.shifts"].iter_rows():
        minutes[machine_id, location] |= {minute % WEEK_MINUTES for minute in range(start // 60, end // 60)}
    sites = dict(tables["clean.machines"]["machine_id", "location"].rows())
    for (machine_id, location), own in minutes.items():
        wider = minutes.get((None, sites.get(machine_id))) or minutes.get((None, None), set())
        if 2 * len(own) <= len(wider) and len(own - wider) > len(own & wider):
            message = (
                f"the shifts for {machine_id or location} replace those that it would otherwise follow, "
                f"so its {len(wider) / 60:g} hours a week become {len(own) / 60:g}"
            )
            remedy = "If these hours are extra, write them under [[overtime]] in place of [[shifts]]."
            yield Finding("shifts_replaced", None, None, message, remedy)


def _idle_overtime(tables: RunDatabase, overtime_workers: list[list[str]]) -> Iterator[Finding]:
    resting = set(tables["derived.shift_downtime"]["machine_id"]) if overtime_workers else set()
    for number, workers in enumerate(overtime_workers, 1):
        if resting.isdisjoint(workers):
            message = f"overtime number {number} adds nothing, since its machines have no time off between shifts"
            remedy = "Give the usual hours under [[shifts]]. To work through a stop, shorten it in downtime."
            yield Finding("idle_overtime", None, None, message, remedy)


def _stopped_overtime(tables: RunDatabase) -> Iterator[Finding]:
    """Overtime on a holiday was meant to lift it. One machine's repair during the whole plant's overtime was not."""
    if tables["clean.overtime"].is_empty() or tables["clean.downtime"].is_empty():
        return
    lost = tables.query(
        """with stretches as (
            select extra.start, extra.end, machine_id, min(stop.line) as line, count(stop.start) > 0 as is_lost
            from clean.overtime as extra left join (
                select * rename (machine_id as stopped) from clean.downtime where year("end") < 9999
            ) as stop on machine_id = stopped
                and 2 * epoch(least(extra.end, stop.end) - greatest(extra.start, stop.start))
                >= epoch(extra.end - extra.start)
            group by all
        )
        select start, min(machine_id) filter (is_lost), count_if(is_lost) - 1, min(line) from stretches
        group by start, "end" having avg(is_lost::int) > 0.5 order by start"""
    )
    for start, machine_id, others, line in lost.iter_rows():
        machines = machine_id + f" and {others:,} more" * (others > 0)
        message = f"the overtime of {machines} from {start:%Y-%m-%d %H:%M} falls in a stop, and the stop wins"
        remedy = "To work it, shorten the stop in downtime, or list the stop only for the other machines."
        yield Finding("overtime_in_stop", "downtime", None, message, remedy, line)
