-- One row for each stage at each location in each week's final plan, beside the planned week before.
--
-- utilisation_share_change: The share less that of the week before. Blank for the first week.
select
    weeks.week,
    weeks.run_id,
    loads.location,
    loads.stage,
    loads.operation_kg,
    loads.busy_hours,
    loads.moves,
    loads.utilisation_share,
    loads.utilisation_share - lag(loads.utilisation_share) over by_week as utilisation_share_change
from kpi.locations as loads
inner join trends.weeks as weeks using (run_id)
window by_week as (partition by loads.location, loads.stage order by weeks.week)
order by weeks.week, loads.location, loads.stage
