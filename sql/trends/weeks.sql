-- One row for each week in which a plan starts, from the last run that planned it, beside the planned week before.
--
-- week: The Monday of the week that holds the run's `as_of`.
-- cost_change: The cost less that of the week before. Blank for the first week.
-- on_time_share_change: The same for `on_time_share`.
-- late_orders_change: The same for `late_orders`.
-- wip_tonne_days_change: The same for `wip_tonne_days`.
-- open_on_time_share: The share of the open orders that end on time. One that is set aside does not.
with weekly_runs as (
    select
        date_trunc('week', as_of)::date as week,
        run_id,
        label
    from results.runs
    where kind = 'plan'
    qualify row_number() over (partition by date_trunc('week', as_of) order by finished_utc desc, run_id desc) = 1
)

select
    runs.week,
    runs.run_id,
    runs.label,
    summary.planned_orders,
    summary.set_aside_orders,
    summary.late_orders,
    summary.on_time_share,
    summary.cost,
    summary.erp_cost,
    summary.gap_share,
    summary.drawing_utilisation_share,
    summary.bunching_utilisation_share,
    summary.wip_tonne_days,
    summary.cost - lag(summary.cost) over by_week as cost_change,
    summary.on_time_share - lag(summary.on_time_share) over by_week as on_time_share_change,
    summary.late_orders - lag(summary.late_orders) over by_week as late_orders_change,
    summary.wip_tonne_days - lag(summary.wip_tonne_days) over by_week as wip_tonne_days_change,
    (summary.planned_orders - summary.late_orders) / nullif(summary.planned_orders + summary.set_aside_orders, 0)
        as open_on_time_share
from weekly_runs as runs
inner join kpi.summary as summary using (run_id)
window by_week as (order by runs.week)
order by runs.week
