-- A working step: one row for each operation of each plan, with its place on its machine.
-- As in the audit, the machine decides the stage, and a row with no routing counts for nothing.
with planned as (
    select
        *,
        0 as line
    from results.plans
    union all by name
    select
        'erp' as plan,
        *
    from clean.current_plan
),

routings as (
    select
        order_id,
        machine_id,
        hours,
        components
    from clean.routings
    union all
    select
        order_id,
        machine_id,
        hours,
        components
    from derived.routings
    where from_rates
)

select
    planned.plan,
    planned.order_id,
    planned.lot,
    planned.machine_id,
    planned.start,
    planned."end",
    planned.spool_type,
    machines.stage,
    machines.location,
    routings.hours as order_hours,
    if(machines.stage = 1, coalesce(routings.components, 1), null) as drawn_components,
    row_number() over along_machine as position,
    lag(orders.diameter_mm, 1, nullif(machines.diameter_mm, 0)) over along_machine as previous_diameter_mm,
    if(machines.stage = 1, coalesce(abs(orders.diameter_mm - previous_diameter_mm), 0), 0) as setup_mm
from planned
inner join routings using (order_id, machine_id)
inner join clean.orders as orders using (order_id)
inner join clean.machines as machines using (machine_id)
where planned.start is not null and planned."end" is not null
window along_machine as (
    partition by planned.plan, machines.machine_id order by planned.start, planned.line, planned."end", planned.order_id
)
