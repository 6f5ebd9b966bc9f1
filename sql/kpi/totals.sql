-- One row each for the ERP's plan, the sequential plan and the final plan. The ERP's plan may lack orders, and then its
-- cost leaves them out: compare `planned_orders`.
--
-- cost: The sum of the plan's cost terms.
with costs as (
    select
        plan,
        sum(cost order by term) as cost
    from kpi.costs
    group by all
)

select
    plans.plan,
    count(*) filter (amounts.is_whole) as planned_orders,
    coalesce(sum(amounts.late_orders), 0)::bigint as late_orders,
    1 - sum(amounts.late_orders) / nullif(planned_orders, 0) as on_time_share,
    costs.cost,
    coalesce(sum(amounts.wip_tonne_days order by amounts.order_id), 0) as wip_tonne_days,
    max(amounts."end") as last_end,
    coalesce(sum(amounts.finished_tonne_days order by amounts.order_id), 0) as finished_tonne_days
from measure.plans as plans
inner join costs using (plan)
left join measure.amounts as amounts using (plan)
group by plans.plan, plans.plan_position, costs.cost
order by plans.plan_position
