-- One row for each measure of each week's final plan, beside its plan to beat and the planned week before.
--
-- amount_change: The amount less that of the week before. Blank for the first week.
select
    weeks.week,
    weeks.run_id,
    scorecard.term,
    scorecard.label,
    scorecard.unit,
    scorecard.amount,
    scorecard.to_beat_amount,
    scorecard.is_compared,
    scorecard.is_worse,
    scorecard.is_over_limit,
    scorecard.amount - lag(scorecard.amount) over by_week as amount_change
from kpi.scorecard as scorecard
inner join trends.weeks as weeks using (run_id)
window by_week as (partition by scorecard.term order by weeks.week)
order by weeks.week, scorecard.term
