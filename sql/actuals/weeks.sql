-- One row for each week up to the newest snapshot: what the floor did, beside what was planned for the same orders and
-- operations. An order counts in the week of its `due_date`, once that has passed, and work in the week of its start.
--
-- week: Its Monday.
-- is_whole: Whether the snapshots cover all of it.
-- due_orders: The orders that fell due, without the cancelled ones: on time, late or unknown.
-- on_time_orders: Those that were on time.
-- late_orders: Those that ended late, or were still open when they fell due.
-- unknown_orders: Those that left the snapshots with nothing to tell whether they were finished in time, or at all.
-- cancelled_orders: The orders that would have fallen due, but whose status became void.
-- on_time_share: `on_time_orders` over `due_orders`. Blank if any is unknown: the next two columns then bound it.
-- least_on_time_share: The share if all the unknown orders were late.
-- most_on_time_share: The share if all of them were on time.
-- planned_on_time_share: The share of `due_orders` that their first plan had on time.
-- late_hours: Of the late orders: to their end, or else to the last snapshot with them. Not weighted by priority.
-- operations: The confirmed operations that began.
-- unmeasured_operations: Those of them whose setup, move or wait is not known, and is missing from the sums.
-- unplanned_operations: Those of them that the plan in force did not have.
-- unconfirmed_orders: The orders last listed in the week that left with no confirmed end. Their last work is missing.
-- setup_mm: The changes of diameter.
-- planned_setup_mm: The same by the plans in force.
-- planned_moves: `moves` by the plans in force.
-- planned_roller_mismatch: `roller_mismatch` by the plans in force.
-- planned_wip_tonne_days: `wip_tonne_days` by the plans in force.
with known as (
    select
        min(as_of) as since,
        max(as_of) as until
    from history.snapshots
),

orders as (
    from actuals.orders
),

weeks as (
    select unnest(generate_series(date_trunc('week', since), until, interval 7 day))::date as week
    from known
),

fell_due as (
    select
        date_trunc('week', orders.due_date)::date as week,
        count(*) filter (orders.delivery != 'cancelled') as due_orders,
        count(*) filter (orders.delivery = 'on_time') as on_time_orders,
        count(*) filter (orders.delivery = 'late') as late_orders,
        count(*) filter (orders.delivery = 'unknown') as unknown_orders,
        count(*) filter (orders.delivery = 'cancelled') as cancelled_orders,
        count(*) filter (orders.delivery != 'cancelled' and orders.first_planned_end <= orders.due) as planned_on_time,
        sum(epoch(coalesce(orders.actual_end, orders.last_as_of) - orders.due)) filter (orders.was_late) as late_seconds
    from orders
    inner join known on orders.due <= known.until
    group by all
),

vanished as (
    select
        date_trunc('week', last_as_of)::date as week,
        count(*) as unconfirmed_orders
    from orders
    where outcome = 'gone' and delivery != 'cancelled'
    group by all
),

worked as (
    select
        date_trunc('week', work.actual_start)::date as week,
        count(*) as operations,
        count(*) filter (work.setup_mm + work.moved::int + work.wip_tonne_days is null) as unmeasured_operations,
        count(*) filter (work.planned_moved is null) as unplanned_operations,
        sum(work.setup_mm order by work.setup_mm) as setup_mm,
        sum(work.planned_setup_mm order by work.planned_setup_mm) as planned_setup_mm,
        sum(work.moved::int)::bigint as moves,
        sum(work.planned_moved::int)::bigint as planned_moves,
        sum(work.roller_mismatch)::bigint as roller_mismatch,
        sum(work.planned_roller_mismatch)::bigint as planned_roller_mismatch,
        sum(work.wip_tonne_days order by work.wip_tonne_days) as wip_tonne_days,
        sum(work.planned_wip_tonne_days order by work.planned_wip_tonne_days) as planned_wip_tonne_days
    from actuals.handling as work
    inner join known on work.actual_start >= known.since
    group by all
)

select
    week,
    week >= known.since::date and week + 7 <= known.until as is_whole,
    coalesce(fell_due.due_orders, 0) as due_orders,
    coalesce(fell_due.on_time_orders, 0) as on_time_orders,
    coalesce(fell_due.late_orders, 0) as late_orders,
    coalesce(fell_due.unknown_orders, 0) as unknown_orders,
    coalesce(fell_due.cancelled_orders, 0) as cancelled_orders,
    case when fell_due.unknown_orders = 0 then fell_due.on_time_orders / nullif(fell_due.due_orders, 0) end
        as on_time_share,
    fell_due.on_time_orders / nullif(fell_due.due_orders, 0) as least_on_time_share,
    (fell_due.on_time_orders + fell_due.unknown_orders) / nullif(fell_due.due_orders, 0) as most_on_time_share,
    fell_due.planned_on_time / nullif(fell_due.due_orders, 0) as planned_on_time_share,
    coalesce(fell_due.late_seconds, 0) / 3600 as late_hours,
    coalesce(worked.operations, 0) as operations,
    coalesce(worked.unmeasured_operations, 0) as unmeasured_operations,
    coalesce(worked.unplanned_operations, 0) as unplanned_operations,
    coalesce(vanished.unconfirmed_orders, 0) as unconfirmed_orders,
    worked.setup_mm,
    worked.planned_setup_mm,
    worked.moves,
    worked.planned_moves,
    worked.roller_mismatch,
    worked.planned_roller_mismatch,
    worked.wip_tonne_days,
    worked.planned_wip_tonne_days
from weeks
full join fell_due using (week)
left join worked using (week)
left join vanished using (week)
inner join known on week <= known.until
order by week
