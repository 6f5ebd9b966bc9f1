-- One row for each measure: the final plan beside the plan to beat, in the measure's own unit.
--
-- term: The measure, as in `clean.measures`; or finished_tonne_days, which has no weight and is not compared.
-- label: What a planner calls it.
-- unit: Its unit.
-- amount: How much of it the final plan has.
-- to_beat_amount: How much the plan to beat has. `results.goal` says which plan that is.
-- carried_on_amount: In a replan, how much the plan in force would have with the new orders behind it.
-- most: Its limit. Blank if it has none.
-- limit_source: What set the limit: settings, to_beat or carried_on.
-- least_amount: No plan has less. Blank if nothing is known.
-- is_compared: Whether a plan is held against the plan to beat on it.
-- is_worse: Whether it is compared, and the final plan has more of it than the plan to beat.
-- is_over_limit: Whether the final plan has more of it than its limit.
with summed as (
    select
        term,
        coalesce(sum(amount order by order_id) filter (plan = 'final'), 0) as amount,
        coalesce(sum(amount order by order_id) filter (plan = 'to_beat'), 0) as to_beat_amount,
        sum(amount order by order_id) filter (plan = 'carried_on') as carried_on_amount
    from measure.order_costs
    group by all
)

select
    declared.term,
    declared.label,
    declared.unit,
    coalesce(summed.amount, 0) as amount,
    coalesce(summed.to_beat_amount, 0) as to_beat_amount,
    summed.carried_on_amount,
    limits.most,
    limits.source as limit_source,
    bounds.least_amount,
    declared.is_on_scorecard and (aim.has_changeovers or not starts_with(declared.term, 'changeover_')) as is_compared,
    -- Sums of decimals differ in their last digits with the order in which they are added.
    coalesce(is_compared and summed.amount > summed.to_beat_amount * (1 + 1e-8) + 1e-8, false) as is_worse,
    coalesce(summed.amount > limits.most * (1 + 1e-8) + 1e-8, false) as is_over_limit
from measure.declared as declared
cross join results.goal as aim
left join summed using (term)
left join results.limits as limits using (term)
left join results.measure_bounds as bounds using (term)
order by declared.position
