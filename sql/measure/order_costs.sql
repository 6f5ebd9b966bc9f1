-- A working step: one row for each cost term of each order of each plan.
with terms as (
    select
        amounts.plan,
        amounts.order_id,
        unnest(['setup_mm', 'moves', 'roller_mismatch', 'late_hours', 'reassignment']) as term,
        unnest([
            amounts.setup_mm, amounts.moves, amounts.roller_mismatch, amounts.weighted_late_hours, amounts.reassignment
        ]) as amount
    from measure.amounts as amounts
)

select
    terms.*,
    terms.amount * weights.weight as cost
from terms
inner join measure.weights as weights using (term)
