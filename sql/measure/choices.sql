-- A working step: one row for each order of each plan, with how it is made.
-- An order is whole if it has the operations that its route calls for, with those that are finished.
-- Any other adds only its changeovers to the cost.
with by_order as (
    select
        plan,
        order_id,
        count(*) filter (stage = 1) as draws,
        count(*) filter (stage = 2) as lots,
        min(machine_id) filter (stage = 1) as drawing_machine_id,
        min(drawn_components) as drawn_components,
        min(spool_type) as spool_type,
        min(start) as start,
        max("end") filter (stage = 1) as drawing_end,
        max("end") as "end"
    from measure.sequenced
    group by all
),

finished as (
    select
        order_id,
        count(*) filter (stage = 1) as draws,
        count(*) filter (stage = 2) as lots,
        min(machine_id) filter (stage = 1) as drawing_machine_id,
        max("end") filter (stage = 1) as drawing_end
    from derived.progress
    where state = 'finished'
    group by all
),

in_force as (
    select
        current_plan.order_id,
        min(current_plan.machine_id) as machine_id
    from clean.current_plan as current_plan
    inner join clean.machines as machines using (machine_id)
    where machines.stage = 1
    group by all
)

select
    by_order.plan,
    by_order.order_id,
    by_order.spool_type,
    by_order.start,
    by_order."end",
    drawer.machine_id as drawing_machine_id,
    coalesce(by_order.drawing_end, finished.drawing_end) as drawing_end,
    by_order.lots + coalesce(finished.lots, 0) as all_lots,
    nullif(all_lots, 0) as lots,
    by_order.draws + coalesce(finished.draws, 0) = (orders.route != 'bunch')::int
    and (all_lots > 0) = (orders.route != 'draw') and coalesce(all_lots = begun.lots, true) as is_whole,
    coalesce(by_order.drawn_components, begun.components, orders.wip_components) as components,
    coalesce(drawer.location, orders.wip_location) as wire_location,
    orders.spool_count * orders.spool_kg as order_kg,
    coalesce(greatest(epoch(by_order."end" - orders.due), 0), 0) / 3600 as late_hours,
    orders.priority,
    coalesce(by_order.drawing_machine_id != in_force.machine_id and begun.order_id is null, false) as reassigned,
    changed.order_id is not null as changed
from by_order
inner join clean.orders as orders using (order_id)
left join finished using (order_id)
left join derived.begun_orders as begun using (order_id)
left join in_force using (order_id)
left join measure.changed as changed using (plan, order_id)
left join clean.machines as drawer
    on coalesce(by_order.drawing_machine_id, finished.drawing_machine_id) = drawer.machine_id
