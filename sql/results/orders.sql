-- One row for each order that was read, with how and when the final plan makes it, or why it was set aside.
--
-- status: on_time, late or set_aside.
-- set_aside_reason: Why the order is not planned.
-- route: both, draw (drawing only) or bunch (in stock already).
-- order_kg: The weight of the whole order.
-- priority: What its late hours are multiplied by in the cost.
-- release: When it may start at the earliest.
-- drawing_machine_id: The machine that draws it. Blank for stock.
-- start: When its first operation starts.
-- drawing_end: When its drawing ends.
-- end: When its last operation ends.
-- unavoidable_late_hours: How late it would be even with the plant to itself.
-- cost: Its part of the plan's cost. A setup is charged to the order that follows it.
with listed as (
    select
        order_id,
        plan,
        if(late_hours > 0, 'late', 'on_time') as status
    from measure.choices
    where plan = 'final'
    union all by name
    select
        order_id,
        'set_aside' as status,
        reason as set_aside_reason
    from results.set_aside_orders
),

costs as (
    select
        plan,
        order_id,
        sum(cost order by term) as cost
    from measure.order_costs
    group by all
)

select
    listed.order_id,
    listed.status,
    listed.set_aside_reason,
    orders.customer,
    orders.material,
    concat(orders.wire_count || ' x ', orders.diameter_mm || ' mm', if(orders.tinned, ' tinned', '')) as construction,
    orders.route,
    orders.spool_count * orders.spool_kg as order_kg,
    orders.priority,
    orders.release,
    orders.due,
    choices.drawing_machine_id,
    choices.components,
    choices.lots,
    choices.spool_type,
    choices.transfer_spool_kg,
    choices.start,
    choices.drawing_end,
    choices."end",
    choices.late_hours,
    bounds.unavoidable_late_hours,
    amounts.setup_mm,
    amounts.moves,
    amounts.roller_mismatch,
    choices.reassigned,
    amounts.wip_tonne_days,
    costs.cost
from listed
left join clean.orders as orders using (order_id)
left join results.order_bounds as bounds using (order_id)
left join measure.choices as choices using (plan, order_id)
left join measure.amounts as amounts using (plan, order_id)
left join costs using (plan, order_id)
order by listed.order_id, listed.set_aside_reason
