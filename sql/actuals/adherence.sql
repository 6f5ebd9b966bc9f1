-- One row for each machine under each plan that a snapshot with `progress` has followed: did the floor start what the
-- plan said, before the next plan took over? Add up the counts for a stage, a location or a week.
--
-- planned_starts: The operations that were to start on the machine in that time. It leaves out those of orders that
-- have left the snapshot without a confirmation, since nobody can tell.
-- kept_starts: Those of them that began there in that time.
-- punctual_starts: Those of them that also began within an hour of their planned start, either way.
-- other_starts: The operations that began there but were planned for later, for another machine or not at all.
-- adherence_share: `kept_starts` over `planned_starts`, from 0 to 1.
with followed as (
    select plans.*
    from actuals.plans as plans
    inner join history.snapshots as snapshots on plans.next_as_of = snapshots.as_of and snapshots.has_progress
),

judged as (
    select
        followed.run_id,
        followed.as_of,
        matches.stage,
        matches.planned_machine_id,
        matches.machine_id,
        matches.planned_start < followed.next_as_of
        and (matches.actual_start is not null or listed.order_id is not null) as was_due,
        coalesce(was_due and matches.planned_machine_id = matches.machine_id, false) as is_kept,
        is_kept and abs(epoch(matches.actual_start - matches.planned_start)) <= 3600 as is_punctual
    from actuals.matches as matches
    inner join followed on matches.as_of = followed.as_of
    left join history.orders as listed
        on
            followed.next_as_of = listed.as_of
            and matches.order_id = listed.order_id
            and listed.status in ('on_time', 'late', 'done')
    where matches.planned_start < followed.next_as_of or matches.actual_start is not null
),

planned as (
    select
        run_id,
        as_of,
        stage,
        planned_machine_id as machine_id,
        count(*) as planned_starts,
        count(*) filter (is_kept) as kept_starts,
        count(*) filter (is_punctual) as punctual_starts
    from judged
    where was_due
    group by all
),

others as (
    select
        run_id,
        as_of,
        stage,
        machine_id,
        count(*) as other_starts
    from judged
    where machine_id is not null and not is_kept
    group by all
)

select
    run_id,
    as_of,
    stage,
    machine_id,
    coalesce(planned.planned_starts, 0) as planned_starts,
    coalesce(planned.kept_starts, 0) as kept_starts,
    coalesce(planned.punctual_starts, 0) as punctual_starts,
    coalesce(others.other_starts, 0) as other_starts,
    planned.kept_starts / planned.planned_starts as adherence_share
from planned
full join others using (run_id, as_of, stage, machine_id)
order by as_of, stage, machine_id
