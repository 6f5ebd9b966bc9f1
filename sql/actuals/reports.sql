-- One row for each time that a snapshot's `progress` has reported an operation. An order that is no longer listed takes
-- its spelling, its lots and its routing from the last plan that held it.
--
-- as_of: The snapshot's moment.
-- actual_start: When the operation began.
-- actual_end: When it ended. Blank if it was running or paused.
-- routed_hours: What its routing allows: the order's hours on that machine, shared among the lots.
-- paused_since: When work on it stopped, if it was paused.
-- interrupted: Whether it has been paused, or has run on several machines.
with listed as (
    select
        plans.as_of,
        orders.run_id,
        orders.order_id,
        orders.lots,
        ltrim(orders.order_id, '0') as order_key
    from results.orders as orders
    inner join actuals.plans as plans using (run_id)
    where orders.status in ('on_time', 'late')
),

closed as (
    select
        progress.*,
        plans.as_of,
        machines.stage,
        ltrim(progress.order_id, '0') as order_key
    from clean.closed_progress as progress
    inner join actuals.plans as plans using (run_id)
    inner join clean.machines as machines using (run_id, machine_id)
)

select
    plans.run_id,
    plans.as_of,
    progress.order_id,
    progress.stage,
    progress.began_on as machine_id,
    progress.began as actual_start,
    if(progress.state = 'finished', progress."end", null) as actual_end,
    if(progress.machine_id = progress.began_on, progress.hours, null) / if(progress.stage = 1, 1, progress.lots)
        as routed_hours,
    progress.paused_since,
    progress.interrupted
from derived.progress as progress
inner join actuals.plans as plans using (run_id)
where progress.line is not null
union all
select
    closed.run_id,
    closed.as_of,
    listed.order_id,
    closed.stage,
    closed.machine_id,
    closed.start as actual_start,
    closed."end" as actual_end,
    routings.hours / if(closed.stage = 1, 1, coalesce(closed.lots, listed.lots)) as routed_hours,
    null as paused_since,
    closed.interrupted
from closed
asof inner join listed on closed.order_key = listed.order_key and closed.as_of > listed.as_of
left join derived.routings as routings
    on
        listed.run_id = routings.run_id
        and listed.order_id = routings.order_id
        and closed.machine_id = routings.machine_id
