-- One row for each cost term of each week's final plan, beside the planned week before.
--
-- amount_change: The amount less that of the week before. Blank for the first week.
-- cost_change: The same for the cost.
select
    weeks.week,
    weeks.run_id,
    costs.term,
    costs.amount,
    costs.cost,
    costs.amount - lag(costs.amount) over by_week as amount_change,
    costs.cost - lag(costs.cost) over by_week as cost_change
from kpi.costs as costs
inner join trends.weeks as weeks using (run_id)
where costs.plan = 'final'
window by_week as (partition by costs.term order by weeks.week)
order by weeks.week, costs.term
