-- One row for each routing on a machine that goes out of service, with the time that is left for it.
--
-- out_from: When the machine goes out of service.
-- machine_hours_left: The machine's up time until then, from when it is available.
-- order_hours_left: The part of that time after the order's release.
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

affected as (
    select
        routings.order_id,
        routings.stage,
        leaving.*,
        least(greatest(leaving.free_from, orders.release), leaving.out_from) as released
    from derived.routings as routings
    inner join leaving using (machine_id)
    inner join clean.orders as orders using (order_id)
),

choices as (
    select
        order_id,
        stage,
        count(*) filter (leaving.machine_id is null or leaving.free_from < leaving.out_from) as machines
    from derived.routings
    semi join affected using (order_id, stage)
    left join leaving using (machine_id)
    group by all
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
    choices.machines = 1 as is_only_machine
from affected
inner join choices on affected.order_id = choices.order_id and affected.stage = choices.stage
inner join remaining as whole on affected.machine_id = whole.machine_id and affected.free_from = whole.moment
inner join remaining as own on affected.machine_id = own.machine_id and affected.released = own.moment
order by affected.machine_id, affected.order_id
