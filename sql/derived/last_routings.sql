-- One row for each routing on a machine that goes out of service, with the time that is left for it.
--
-- out_from: When the machine goes out of service.
-- machine_hours_left: The machine's up time until then, from when it is available.
-- order_hours_left: The part of that time after the order can have been released and drawn.
-- is_only_machine: Whether the order has no other routing in this stage, but on machines that never run again.
with leaving as (
    select
        machines.machine_id,
        stops.start as out_from,
        least(greatest(machines.available_from, snapshot.as_of), stops.start) as free_from
    from derived.downtime as stops
    inner join clean.machines as machines using (machine_id)
    cross join clean.snapshot as snapshot
    where stops."end" = '9999-12-31'
),

gone as (
    select machine_id from leaving
    where free_from = out_from
),

affected as (
    select
        routings.order_id,
        leaving.*,
        count(*) filter (others.stage = routings.stage and others.machine_id not in (from gone)) = 1 as is_only_machine,
        min(least(others.hours, 1e6)) filter (others.stage < routings.stage and not settings.overlap) as drawing_hours,
        greatest(snapshot.as_of, orders.release) + to_seconds(floor(3600 * coalesce(drawing_hours, 0))) as ready,
        least(greatest(leaving.free_from, ready), leaving.out_from) as released
    from derived.routings as routings
    inner join leaving using (machine_id)
    inner join derived.routings as others using (order_id)
    inner join clean.orders as orders using (order_id)
    cross join clean.snapshot as snapshot
    cross join clean.settings as settings
    group by routings.order_id, leaving.machine_id, leaving.out_from, leaving.free_from, snapshot.as_of, orders.release
),

moments as (
    select distinct
        machine_id,
        out_from,
        unnest([free_from, released]) as moment
    from affected
),

remaining as (
    select
        moments.machine_id,
        moments.moment,
        epoch(moments.out_from - moments.moment)
        - coalesce(sum(epoch(stops."end" - greatest(stops.start, moments.moment))), 0) as up_seconds
    from moments
    left join derived.downtime as stops
        on moments.machine_id = stops.machine_id and stops."end" between moments.moment and moments.out_from
    group by moments.machine_id, moments.moment, moments.out_from
)

select
    affected.order_id,
    affected.machine_id,
    affected.out_from,
    whole.up_seconds / 3600 as machine_hours_left,
    own.up_seconds / 3600 as order_hours_left,
    affected.is_only_machine
from affected
inner join remaining as whole on affected.machine_id = whole.machine_id and affected.free_from = whole.moment
inner join remaining as own on affected.machine_id = own.machine_id and affected.released = own.moment
order by affected.machine_id, affected.order_id
