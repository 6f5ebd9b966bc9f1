-- One row for each run, with the headline figures of its final plan.
--
-- read_orders: The orders in the snapshot: planned, set aside and done.
-- set_aside_orders: The orders that are faulty or that no machines can make.
-- unavoidably_late_orders: The orders that would be late even with the plant to themselves.
-- cost: The final plan's cost.
-- erp_cost: The cost of the snapshot's own plan. Blank if there is none, or it does not cover the same work.
-- sequential_cost: The cost of the published method's plan.
-- lower_bound: No plan costs less than this.
-- gap_share: The most that a better plan could save, as a share of the cost. Blank under `balanced`, whose
-- limits the bound does not price, and if `bound_is_above_cost`.
-- drawing_utilisation_share: The drawing machines' busy hours over their up hours, in the seven days from `as_of`.
-- bunching_utilisation_share: The same for the bunchers.
-- saved_tonne_days: The work in progress that `just_in_time` took away. Blank if it is off.
-- done_orders: The orders that the floor has finished, and that are therefore in no plan.
-- orders_due_this_week: The planned orders that are due within seven days of `as_of`, or overdue.
-- on_time_share_this_week: The share of those that end on time. Blank if there are none.
-- barely_on_time_orders: The orders that are on time by less than a shift of eight hours, by the clock.
-- bound_is_above_cost: Whether it is by more than rounding, which is a fault in wireplan.
-- expected_late_orders: How many of the planned orders the forecast expects to be late, on a noisy floor.
-- at_risk_orders: The orders that are on time as planned, but not likely to be.
-- open_orders: The orders that are still to be made: planned or set aside.
-- open_on_time_share: The share of those that end on time. One that is set aside does not.
-- open_orders_due_this_week: The open orders that are due within seven days of `as_of`, or overdue.
-- open_on_time_share_this_week: The share of those that end on time. Blank if there are none.
with orders as (
    select
        orders.*,
        orders.status != 'done' and orders.due <= snapshot.as_of + interval 7 day as is_open_this_week,
        is_open_this_week and orders.status != 'set_aside' as is_due_this_week
    from results.orders as orders
    cross join clean.snapshot as snapshot
),

counts as (
    select
        count(*) as read_orders,
        count(*) filter (status = 'set_aside') as set_aside_orders,
        count(*) filter (unavoidable_late_hours > 0) as unavoidably_late_orders,
        count(*) filter (status = 'done') as done_orders,
        count(*) filter (is_due_this_week) as orders_due_this_week,
        avg((status = 'on_time')::int) filter (is_due_this_week) as on_time_share_this_week,
        count(*) filter (status = 'on_time' and slack_hours < 8) as barely_on_time_orders,
        sum(1 - on_time_chance order by order_id) as expected_late_orders,
        count(risk) as at_risk_orders,
        count(*) filter (status != 'done') as open_orders,
        avg((status = 'on_time')::int) filter (status != 'done') as open_on_time_share,
        count(*) filter (is_open_this_week) as open_orders_due_this_week,
        avg((status = 'on_time')::int) filter (is_open_this_week) as open_on_time_share_this_week
    from orders
),

stages as (
    select
        stage,
        sum(week_busy_hours order by machine_id) / nullif(sum(week_up_hours order by machine_id), 0) as share
    from kpi.machines
    group by all
),

rivals as (
    select
        max(cost) filter (plan = 'erp') as erp_cost,
        max(planned_orders) filter (plan = 'erp') as erp_orders,
        max(cost) filter (plan = 'sequential') as sequential_cost
    from kpi.totals
),

before_delay as (
    select sum(wip_tonne_days order by order_id) as wip_tonne_days
    from measure.amounts
    where plan = 'searched'
),

best as (
    select max(lower_bound) as lower_bound
    from results.bounds
)

select
    counts.read_orders,
    final.planned_orders,
    counts.set_aside_orders,
    final.late_orders,
    counts.unavoidably_late_orders,
    final.on_time_share,
    final.cost,
    if(rivals.erp_orders = final.planned_orders, rivals.erp_cost, null) as erp_cost,
    rivals.sequential_cost,
    best.lower_bound,
    coalesce(best.lower_bound > final.cost * (1 + 1e-6) + 0.01, false) as bound_is_above_cost,
    case
        when aim.goal = 'balanced' or bound_is_above_cost then null
        when best.lower_bound >= final.cost then 0
        else (final.cost - best.lower_bound) / nullif(final.cost, 0)
    end as gap_share,
    drawing.share as drawing_utilisation_share,
    bunching.share as bunching_utilisation_share,
    final.wip_tonne_days,
    before_delay.wip_tonne_days - final.wip_tonne_days as saved_tonne_days,
    final.last_end,
    counts.done_orders,
    counts.orders_due_this_week,
    counts.on_time_share_this_week,
    counts.barely_on_time_orders,
    counts.expected_late_orders,
    counts.at_risk_orders,
    counts.open_orders,
    counts.open_on_time_share,
    counts.open_orders_due_this_week,
    counts.open_on_time_share_this_week
from kpi.totals as final
cross join counts
cross join before_delay
cross join best
cross join rivals
cross join results.goal as aim
left join stages as drawing on drawing.stage = 1
left join stages as bunching on bunching.stage = 2
where final.plan = 'final'
