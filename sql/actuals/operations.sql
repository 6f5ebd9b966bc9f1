-- One row for each operation that has begun, beside what the plan then in force said of it.
--
-- run_id: That plan. Blank if the operation began before the first stored plan.
-- machine_id: Where it began.
-- on_planned_machine: Whether that is where it was planned. Blank if the plan had no such operation.
-- start_delay_hours: From its planned start to its actual one. Negative if it was early.
-- end_delay_hours: The same for its end.
-- paused_since: When work on it stopped, if it was paused when last reported.
-- interrupted: Whether it has been paused, or has run on several machines.
with matches as (
    select
        *,
        row_number() over (partition by order_id, machine_id, actual_start order by planned_start) as twin
    from actuals.matches
    where actual_start is not null
)

select
    matches.run_id,
    done.order_id,
    done.stage,
    done.machine_id,
    matches.planned_machine_id,
    done.machine_id = matches.planned_machine_id as on_planned_machine,
    matches.planned_start,
    done.actual_start,
    matches.planned_end,
    done.actual_end,
    epoch(done.actual_start - matches.planned_start) / 3600 as start_delay_hours,
    epoch(done.actual_end - matches.planned_end) / 3600 as end_delay_hours,
    matches.planned_changeover_hours,
    done.routed_hours,
    done.actual_hours,
    done.paused_since,
    done.interrupted
from actuals.confirmations as done
left join matches using (order_id, machine_id, actual_start, twin)
order by done.actual_start, done.machine_id
