-- One row for each machine that has finished an operation, with the hours that it took against those of the routings.
-- A ratio that stays away from 1 over many operations means stale routings or rates.
--
-- operations: The finished operations whose hours are known, and that ran without a pause on this machine alone.
-- routed_hours: What the routings allow for them.
-- changeover_hours: The changeovers that the plans allowed for, where the work ran on its planned machine.
-- actual_hours: What they took, changeovers included and stops not.
-- actual_to_routed: `actual_hours` less `changeover_hours`, over `routed_hours`. Above 1, the machine is slower.
-- median_actual_to_routed: The same for the middle operation, which one late confirmation cannot sway.
-- last_end: When the last of them ended.
with finished as (
    select
        *,
        case when on_planned_machine then planned_changeover_hours else 0 end as changing_hours
    from actuals.operations
    where actual_hours > 0 and routed_hours > 0 and not interrupted
)

select
    finished.machine_id,
    finished.stage,
    count(*) as operations,
    sum(finished.routed_hours) as routed_hours,
    sum(finished.changing_hours) as changeover_hours,
    sum(finished.actual_hours) as actual_hours,
    sum(finished.actual_hours - finished.changing_hours) / sum(finished.routed_hours) as actual_to_routed,
    median((finished.actual_hours - finished.changing_hours) / finished.routed_hours) as median_actual_to_routed,
    max(finished.actual_end) as last_end
from finished
group by all
order by finished.stage, finished.machine_id
