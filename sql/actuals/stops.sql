-- One row for each stretch in which a machine was down, up to the newest snapshot: the stops and the gaps between
-- shifts that each plan knew of while it was in force, and the downtime that a later snapshot has listed.
--
-- start: When the machine stopped.
-- end: When it ran again, or else the newest `as_of`.
with known as (
    select
        stops.machine_id,
        greatest(stops.start, plans.as_of) as start,
        least(stops."end", plans.next_as_of) as "end"
    from derived.downtime as stops
    inner join actuals.plans as plans using (run_id)
    where stops.start < plans.next_as_of and stops."end" > plans.as_of
    union distinct
    select
        stops.machine_id,
        stops.start,
        least(stops."end", plans.as_of) as "end"
    from clean.downtime as stops
    inner join actuals.plans as plans using (run_id)
    where stops.start < plans.as_of
),

marked as (
    select
        *,
        coalesce(start > max("end") over earlier, true) as begins_a_stretch
    from known
    window earlier as (partition by machine_id order by start, "end" rows between unbounded preceding and 1 preceding)
),

numbered as (
    select
        *,
        sum(begins_a_stretch::int) over (partition by machine_id order by start, "end") as stretch
    from marked
)

select
    machine_id,
    min(start) as start,
    max("end") as "end"
from numbered
group by machine_id, stretch
order by all
