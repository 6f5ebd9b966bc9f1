-- One row for each cost term of the ERP's plan, the sequential plan and the final plan (thesis, Table 6.5).
--
-- term: The measure, as in `clean.measures`.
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
    measures.term,
    coalesce(summed.amount, 0) as amount,
    measures.weight,
    coalesce(summed.amount, 0) * measures.weight as cost
from measure.plans as plans
cross join clean.measures as measures
left join summed on plans.plan = summed.plan and measures.term = summed.term
where plans.plan != 'constructive'
order by plans.plan_position, measures.position
