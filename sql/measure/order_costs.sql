-- A working step: one row for each measure of each order of each plan, with its amount and its cost.
with terms as (
    unpivot measure.amounts
    on columns(* exclude (plan, order_id, is_whole, "end"))::double
    into name term value amount
)

select
    terms.plan,
    terms.order_id,
    terms.term,
    terms.amount,
    terms.amount * measures.weight as cost
from terms
left join clean.measures as measures using (term)
