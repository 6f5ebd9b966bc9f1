-- A working step: one row for each order of the plan in force that something has got in the way of: a stop of its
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

stopped as (
    select
        was.order_id,
        unforeseen.machine_id as stopped_machine_id,
        unforeseen."end" as stopped_until
    from was
    inner join unforeseen on was.machine_id = unforeseen.machine_id and was."end" > unforeseen.start
    qualify
        row_number() over (partition by was.order_id order by unforeseen.start, was.machine_id, unforeseen."end") = 1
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
