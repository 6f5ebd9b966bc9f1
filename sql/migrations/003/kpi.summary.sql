alter table kpi.summary add column expected_late_orders double;
alter table kpi.summary add column at_risk_orders bigint;
alter table kpi.summary add column open_orders bigint;
alter table kpi.summary add column open_on_time_share double;
alter table kpi.summary add column open_orders_due_this_week bigint;
alter table kpi.summary add column open_on_time_share_this_week double;
update kpi.summary set
    open_orders = counts.orders,
    open_on_time_share = counts.share,
    open_orders_due_this_week = counts.orders_this_week,
    open_on_time_share_this_week = counts.share_this_week
from (
    select
        orders.run_id,
        count(*) as orders,
        avg((orders.status = 'on_time')::int) as share,
        count(*) filter (orders.due <= runs.as_of + interval 7 day) as orders_this_week,
        avg((orders.status = 'on_time')::int) filter (orders.due <= runs.as_of + interval 7 day) as share_this_week
    from results.orders as orders
    inner join results.runs as runs using (run_id)
    where orders.status != 'done'
    group by orders.run_id
) as counts
where summary.run_id = counts.run_id;
