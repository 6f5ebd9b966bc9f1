-- One row for each operation as the floor has confirmed it, however many snapshots in a row have told it so.
-- An order that is no longer listed takes its spelling, its lots and its routing from the last plan that held it.
--
-- first_as_of: The first of those snapshots.
-- last_as_of: The last of them.
-- machine_id: Where it began.
-- actual_start: When the operation began.
-- actual_end: When it ended. Blank if it was running or paused.
-- paused_since: When work on it stopped, if it was paused.
-- interrupted: Whether it has been paused, or has run on several machines.
-- twin: Counts from 1 the lots that are alike in all of this.
-- done_kg: What its rows add up to. May be blank.
-- routed_hours: What its routing allows: the order's hours on that machine, shared among the lots.
with listed as (
    select
        ltrim(order_id, '0') as order_key,
        arg_max(order_id, as_of) as order_id,
        arg_max(lots, as_of) as lots,
        max(as_of) filter (status in ('on_time', 'late')) as planned_as_of
    from history.orders
    where as_of < getvariable('as_of')
    group by order_key
),

closed as (
    select
        coalesce(listed.order_id, progress.order_id) as order_id,
        machines.stage,
        progress.machine_id,
        progress.start as actual_start,
        progress."end" as actual_end,
        progress.interrupted,
        coalesce(progress.lots, listed.lots) as lots,
        progress.done_kg,
        planned.run_id as planned_run_id
    from clean.closed_progress as progress
    inner join history.machines as machines
        on machines.as_of = getvariable('as_of') and progress.machine_id = machines.machine_id
    left join listed on ltrim(progress.order_id, '0') = listed.order_key
    left join history.snapshots as planned on listed.planned_as_of = planned.as_of
    where
        progress.run_id = getvariable('run_id')
        and (listed.order_id is not null or progress."end" > (select min(known.as_of) from history.snapshots as known))
),

-- Only news is looked up, so that the routings of a few runs are read, and not those of all.
news as (
    select closed.*
    from closed
    anti join history.confirmations using (order_id, machine_id, actual_start, actual_end)
),

routed as (
    select
        routings.order_id,
        routings.machine_id,
        routings.hours,
        routings.components
    from derived.routings as routings
    semi join news
        on
            routings.run_id = news.planned_run_id
            and routings.order_id = news.order_id
            and routings.machine_id = news.machine_id
),

told as (
    select
        closed.* exclude (planned_run_id), -- noqa: RF02
        case when closed.stage = 1 then routed.components end as components,
        routed.hours
    from closed
    left join routed using (order_id, machine_id)
    union all by name
    select
        order_id,
        stage,
        began_on as machine_id,
        began as actual_start,
        case when state = 'finished' then "end" end as actual_end,
        paused_since,
        interrupted,
        lots,
        components,
        done_kg,
        case when machine_id = began_on then hours end as hours
    from derived.progress
    where run_id = getvariable('run_id') and line is not null
)

select
    getvariable('as_of') as first_as_of,
    getvariable('as_of') as last_as_of,
    * exclude (hours), -- noqa: AM04
    row_number() over (partition by order_id, machine_id, actual_start, actual_end) as twin,
    hours / case when stage = 1 then 1 else lots end as routed_hours
from told
