-- One row for each shift of each crew, from `as_of` to its last changeover, with its load in the final plan.
--
-- crew: The crew, named by its stage and location.
-- start: When the shift begins, or `as_of`.
-- end: When it ends.
-- size: How many setters work it.
-- changeovers: How many begin in it.
-- busy_hours: The setters' hours on changeovers within it. Work past the crew's hours is in no row.
-- utilisation_share: Those over the hours that they have. Above 1 if the shift before stays on to finish.
-- setter_wait_hours: How long the changeovers that begin in it have waited for a setter.
with spans as (
    select
        work.crew,
        snapshot.as_of,
        max(work."end") as last_end
    from results.crew_work as work
    cross join clean.snapshot as snapshot
    group by all
),

weeks as (
    select
        *,
        unnest(generate_series(date_trunc('week', as_of) - interval 7 day, last_end, interval 7 day)) as monday
    from spans
),

shifts as (
    select
        weeks.crew,
        weekly.size,
        greatest(weeks.monday + to_seconds(weekly.start_seconds), weeks.as_of) as start,
        weeks.monday + to_seconds(weekly.end_seconds) as "end"
    from weeks
    inner join derived.crew_shifts as weekly on weeks.crew = weekly.crew
    where weekly.size > 0 and "end" > start and start < weeks.last_end
)

select
    shifts.crew,
    shifts.start,
    shifts."end",
    shifts.size,
    count(*) filter (work.start >= shifts.start) as changeovers,
    sum(if(work.crew is null, 0, epoch(least(work."end", shifts."end") - greatest(work.start, shifts.start)))) / 3600
        as busy_hours,
    busy_hours * 3600 / epoch(shifts."end" - shifts.start) / shifts.size as utilisation_share,
    sum(if(work.start >= shifts.start, work.setter_wait_hours, 0) order by work.start, work.machine_id)
        as setter_wait_hours
from shifts
left join results.crew_work as work
    on shifts.crew = work.crew and shifts."end" > work.start and shifts.start < work."end"
group by shifts.crew, shifts.start, shifts."end", shifts.size
order by shifts.crew, shifts.start
