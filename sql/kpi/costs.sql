-- One row for each cost term of the ERP's plan, the sequential plan and the final plan (thesis, Table 6.5).
--
-- term: setup_mm, moves, roller_mismatch, late_hours or reassignment.
-- amount: How much of the term the plan has, in the term's own unit. Late hours are multiplied by priority.
-- weight: The price of one unit.
-- cost: The amount times the weight.
with summed as (
    select
        plan,
        term,
        sum(amount order by order_id) as amount
    from measure.order_costs
    group by all
)

select
    plans.plan,
    weights.term,
    coalesce(summed.amount, 0) as amount,
    weights.weight,
    coalesce(summed.amount, 0) * weights.weight as cost
from measure.plans as plans
cross join measure.weights as weights
left join summed on plans.plan = summed.plan and weights.term = summed.term
where plans.plan != 'constructive'
order by plans.plan_position, weights.term_position
