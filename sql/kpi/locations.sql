-- One row for each stage at each location, with its load in the final plan.
--
-- machines: How many machines of the stage stand there.
-- busy_hours_per_machine: The busy hours over the machines.
-- moves: The lots that are carried here from another location.
with arrivals as (
    select
        location,
        stage,
        count(*) as moves
    from results.operations
    where moved
    group by all
)

select
    loads.location,
    loads.stage,
    count(*) as machines,
    sum(loads.operations)::bigint as operations,
    sum(loads.operation_kg order by loads.machine_id) as operation_kg,
    sum(loads.busy_hours order by loads.machine_id) as busy_hours,
    avg(loads.busy_hours order by loads.machine_id) as busy_hours_per_machine,
    coalesce(arrivals.moves, 0) as moves,
    sum(loads.week_busy_hours order by loads.machine_id)
    / nullif(sum(loads.week_up_hours order by loads.machine_id), 0) as utilisation_share
from kpi.machines as loads
left join arrivals using (location, stage)
group by loads.location, loads.stage, arrivals.moves
order by loads.location, loads.stage
