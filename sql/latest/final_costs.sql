-- The rows of `latest.costs` for the final plan alone: one for each term, which add up to its cost.
from latest.costs
where plan = 'final'
