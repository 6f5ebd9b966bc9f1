-- A working step: one row for each order of the floor's plan that something has got in the way of: a stop of its
-- machine that this plan did not allow for, or an urgent order that has taken its place.
with was as (
    from reasons.places
    where not is_final
),

stops as (
    select * from clean.downtime
    union all by name
    select
        machines.machine_id,
        snapshot.as_of as start,
        machines.available_from as "end"
    from clean.machines as machines
    cross join clean.snapshot as snapshot
    where machines.available_from > snapshot.as_of
),

unforeseen as (
    select distinct
        stops.machine_id,
        stops.start,
        stops."end"
    from was
    inner join stops on was.machine_id = stops.machine_id and was.start < stops."end" and was."end" > stops.start
    where
        was.length - (least(was."end", stops."end") - greatest(was.start, stops.start)) + interval 1 minute
        < to_seconds(was.run_hours * 3600)
),

-- A stop with no end takes away the routings that no longer fit in before it, even of work that was to end in time.
for_good as (
    select
        was.order_id,
        was.machine_id,
        stops.start,
        stops."end"
    from was
    inner join stops using (machine_id)
    where year(stops."end") = 9999 and (was."end" > stops.start or was.run_hours is null)
),

in_the_way as (
    select
        was.order_id,
        unforeseen.*
    from was
    inner join unforeseen on was.machine_id = unforeseen.machine_id and was."end" > unforeseen.start
    union all
    from for_good
),

stopped as (
    select
        order_id,
        machine_id as stopped_machine_id,
        "end" as stopped_until
    from in_the_way
    qualify row_number() over (partition by order_id order by year("end") != 9999, start, machine_id, "end") = 1
),

urgent as (
    select
        now.order_id,
        now.machine_id,
        now.start,
        now."end",
        was.start as start_before
    from reasons.places as now
    inner join reasons.change_kinds as differences using (order_id)
    left join was using (order_id, machine_id, turn)
    where now.is_final and (differences.change = 'new' or differences.unchanged_late_hours > differences.late_hours)
),

displaced as (
    select
        was.order_id,
        urgent.order_id as rival_order_id,
        urgent.machine_id as rival_machine_id
    from was
    left join reasons.places as stays
        on stays.is_final and (was.order_id, was.machine_id, was.turn) = (stays.order_id, stays.machine_id, stays.turn)
    inner join urgent on was.machine_id = urgent.machine_id and was.order_id != urgent.order_id
    where
        coalesce(urgent.start_before > was.start, true)
        and coalesce(urgent.start < stays.start, urgent.start < was."end" and urgent."end" > was.start)
    qualify row_number() over (partition by was.order_id order by urgent.start, urgent.machine_id, urgent.order_id) = 1
)

select
    order_id,
    stopped.stopped_machine_id,
    stopped.stopped_until,
    displaced.rival_order_id,
    displaced.rival_machine_id
from stopped
full join displaced using (order_id)
