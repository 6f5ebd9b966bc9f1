-- One row for each order that was read, with how and when the final plan makes it, or why it was set aside.
--
-- status: on_time, late, set_aside, or done if the floor has finished it.
-- set_aside_reason: Why the order is not planned.
-- route: both, draw (drawing only) or bunch (in stock already).
-- order_kg: The weight of the whole order.
-- priority: What its late hours are multiplied by in the cost.
-- release: When it may start at the earliest, by its own `release` and by `max_early_days`.
-- drawing_machine_id: The machine that draws it. Blank for stock.
-- start: When its first operation in the plan starts.
-- drawing_end: When its drawing ends.
-- end: When its last operation ends.
-- unavoidable_late_hours: How late it would be even with the plant to itself.
-- cost: Its part of the plan's cost. A setup is charged to the order that follows it.
-- slack_hours: The hours from its end to its due time, by the clock. Negative if it is late.
-- must_be_on_time: Whether the search was to keep it on time at any cost.
-- changed: Whether its drawing machine, bunchers, lot count or spool type differ from the plan in force.
-- spool_count: How many customer spools it fills.
-- spool_kg: The wire on each customer spool.
-- wire_count: How many wires it has.
-- on_time_chance: The chance that it ends by `due`, given that run times vary and machines break down.
-- likely_end: The time that it meets nine times in ten, or as often as `results.noise` says.
-- spare_working_hours: The hours from its end to its due time in which its last machine works. 0 if it is late.
-- risk: If it is on time as planned but not likely to be: breakdown, slow_machine or slow_runs.
-- risk_machine_id: Where that risk mostly lies.
-- sales_date: The date to give the customer: its `due_date` if that is likely, and otherwise that of `likely_end`.
-- heaviest_spool_kg: The wire on the spool of its fullest strand. Blank unless its strands differ in their wires.
-- spool_sets: How many sets of transfer spools each lot comes from: 1, unless `spool_fallback` needs more.
-- spool_note: What `spool_fallback` does for it. Blank if a spool type fits.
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
        reason as set_aside_reason,
        customer,
        material,
        order_kg,
        due
    from results.set_aside_orders
    union all by name
    select
        order_id,
        'done' as status,
        max("end") as finished
    from derived.progress
    group by order_id
    having bool_and(state = 'finished') and count_if(stage = 2) = coalesce(min(lots), 0)
),

fallbacks as (
    select
        choices.plan,
        options.order_id,
        options.spool_sets,
        concat_ws(
            ', ',
            if(options.spool_sets > 1, options.spool_sets || ' sets of spools a lot', null),
            if(options.spool_sets = 1 or options.transfer_spool_kg < spool_types.min_kg, 'part-filled spools', null)
        ) as note
    from derived.spool_options as options
    inner join measure.choices as choices using (order_id, components, lots, spool_type)
    inner join clean.spool_types as spool_types using (spool_type)
    where options.spool_sets is not null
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
    coalesce(orders.customer, listed.customer) as customer,
    coalesce(orders.material, listed.material) as material,
    concat(orders.wire_count || ' x ', orders.diameter_mm || ' mm', if(orders.tinned, ' tinned', '')) as construction,
    orders.route,
    coalesce(orders.spool_count * orders.spool_kg, listed.order_kg) as order_kg,
    orders.priority,
    coalesce(releases.release, orders.release) as release,
    coalesce(orders.due, listed.due) as due,
    choices.drawing_machine_id,
    choices.components,
    choices.lots,
    choices.spool_type,
    choices.order_kg / choices.lots / choices.components / coalesce(fallbacks.spool_sets, 1) as transfer_spool_kg,
    choices.start,
    choices.drawing_end,
    coalesce(choices."end", listed.finished) as "end",
    choices.late_hours,
    bounds.unavoidable_late_hours,
    amounts.setup_mm,
    amounts.moves,
    amounts.roller_mismatch,
    choices.reassigned,
    amounts.wip_tonne_days,
    costs.cost,
    (coalesce(orders.due, listed.due) - interval 1 second)::date as due_date,
    epoch(orders.due - choices."end") / 3600 as slack_hours,
    orders.must_be_on_time,
    choices.changed,
    orders.spool_count,
    orders.spool_kg,
    orders.wire_count,
    forecast.on_time_chance,
    forecast.likely_end,
    forecast.spare_working_hours,
    forecast.risk,
    forecast.risk_machine_id,
    case
        when forecast.likely_end is not null then (greatest(forecast.likely_end, orders.due) - interval 1 second)::date
    end as sales_date,
    amounts.finished_tonne_days,
    case
        when orders.wire_count > choices.components and orders.wire_count % choices.components > 0
            then choices.order_kg / choices.lots * ceil(orders.wire_count / choices.components) / orders.wire_count
    end / coalesce(fallbacks.spool_sets, 1) as heaviest_spool_kg,
    coalesce(fallbacks.spool_sets, if(choices.lots is null, null, 1)) as spool_sets,
    fallbacks.note as spool_note
from listed
left join clean.orders as orders using (order_id)
left join derived.releases as releases using (order_id)
left join results.order_bounds as bounds using (order_id)
left join results.forecast as forecast using (order_id)
left join measure.choices as choices using (plan, order_id)
left join measure.amounts as amounts using (plan, order_id)
left join fallbacks using (plan, order_id)
left join costs using (plan, order_id)
order by listed.order_id, listed.set_aside_reason
