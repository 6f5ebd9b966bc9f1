-- One row for each stretch in which a machine was down, up to the newest snapshot: the stops and the gaps between
-- shifts that each plan knew of while it was in force, and the downtime that a later snapshot has listed.
--
-- start: When the machine stopped.
-- end: When it ran again, or else the newest `as_of`.
with snapshots as (
    select
        as_of,
        lead(as_of, 1, as_of) over (order by as_of) as known_until
    from history.snapshots
),

known as (
    select distinct
        stops.machine_id,
        stops.start,
        least(stops."end", snapshots.known_until) as "end"
    from history.stops as stops
    inner join snapshots using (as_of)
    where stops.start < snapshots.known_until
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
