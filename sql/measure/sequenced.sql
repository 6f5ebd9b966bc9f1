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
    from measure.snapshot_plan
),

routings as (
    select columns('^(order_id|machine_id|hours|components)$') from clean.routings
    union all
    select columns('^(order_id|machine_id|hours|components)$') from derived.routings
    where from_rates
),

-- What is left of each is its order's earliest operation on that machine.
unfinished as (
    select
        order_id,
        machine_id,
        share_left,
        state = 'paused' as paused,
        start is not null as goes_first,
        row_number() over (partition by order_id, machine_id order by start) as turn
    from derived.progress
    where state in ('running', 'paused', 'resumed')
),

routed as (
    select
        planned.*,
        routings.hours,
        routings.components,
        row_number() over (partition by planned.plan, order_id, machine_id order by planned.start, planned.line) as turn
    from planned
    inner join routings using (order_id, machine_id)
    where planned.start is not null and planned."end" is not null
)

select
    routed.plan,
    routed.order_id,
    routed.lot,
    routed.machine_id,
    routed.start,
    routed."end",
    routed.spool_type,
    machines.stage,
    machines.location,
    routed.hours as order_hours,
    coalesce(not unfinished.paused, false) as running,
    coalesce(unfinished.paused, false) as paused,
    coalesce(unfinished.goes_first, false) as goes_first,
    coalesce(unfinished.share_left, 1) as share_left,
    if(machines.stage = 1, coalesce(routed.components, 1), null) as drawn_components,
    ceil(orders.wire_count / drawn_components)::bigint as wires_drawn,
    lag(wires_drawn, 1, machines.last_wires_drawn) over along_machine as previous_wires_drawn,
    row_number() over along_machine as position,
    lag(orders.order_id) over along_machine as previous_order_id,
    lag(orders.diameter_mm, 1, nullif(machines.diameter_mm, 0)) over along_machine as previous_diameter_mm,
    if(machines.stage = 1 and not running, coalesce(abs(orders.diameter_mm - previous_diameter_mm), 0), 0) as setup_mm
from routed
inner join clean.orders as orders using (order_id)
inner join clean.machines as machines using (machine_id)
left join unfinished using (order_id, machine_id, turn)
window along_machine as (
    partition by routed.plan, machines.machine_id order by routed.start, routed."end", routed.line, routed.order_id
)
