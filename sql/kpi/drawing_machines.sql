-- One row for each drawing machine in each plan. `constructive` is before the annealing and `sequential` after it
-- (thesis, Tables 6.2 and 6.3).
--
-- d_min_slack_hours: The hours from the end of each drawing to its order's Dmin, summed. Past it, they are negative.
-- d_max_slack_hours: The same to Dmax.
select
    plans.plan,
    machines.machine_id,
    count(draws.order_id) as operations,
    coalesce(sum(draws.setup_mm order by draws.position), 0) as setup_mm,
    coalesce(sum(epoch(bounds.d_min - draws."end")), 0) / 3600 as d_min_slack_hours,
    coalesce(sum(epoch(bounds.d_max - draws."end")), 0) / 3600 as d_max_slack_hours
from measure.plans as plans
cross join clean.machines as machines
left join measure.sequenced as draws on plans.plan = draws.plan and machines.machine_id = draws.machine_id
left join derived.due_bounds as bounds on draws.order_id = bounds.order_id
where machines.stage = 1
group by plans.plan, plans.plan_position, machines.machine_id
order by plans.plan_position, machines.machine_id
