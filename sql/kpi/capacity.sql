-- One row for each week and each group of like machines: the hours that are needed against those that are available.
-- Work is needed in the week in which its order is due, on the machines that the final plan gives it. Overdue work is
-- needed in the first, and work with no due date when it is planned. The weeks end with the work, or after a year.
--
-- week_number: 1 for the seven days from `as_of`, and so on.
-- week_start: When those seven days begin.
-- week_end: When they end.
-- machines: How many machines the group has.
-- machine_ids: Those machines, separated by commas.
-- only_group_for: tinned wire or plain wire, if no other machine of the stage can run any.
-- needed_hours: The running and changeover time of the work that falls due in the week.
-- available_hours: The hours of the week in which the machines are free, on shift and not down.
-- tightest_due: The midnight in the week, or its end, by which most is needed for each hour available since `as_of`.
-- A midnight counts once the machines have had 24 hours each, or any overdue order would seem to be a bottleneck.
-- needed_hours_by_then: The hours of all the work that is due by `tightest_due`.
-- available_hours_by_then: The hours available from `as_of` to `tightest_due`.
-- load_ratio: The first of those over the second, or over 1 if that is less. Above 1, some order is late.
-- captive_hours_by_then: The part of `needed_hours_by_then` that no other group has the routing and the rollers for.
-- is_full: Whether `load_ratio` is 0.85 or more. An order needs time in the other stage too.
-- is_bottleneck: True in one row, if there is any work: the fullest. Among full ones, captive hours count twice.
with able as (
    select
        routings.order_id,
        routings.stage,
        count(distinct alike.machine_group) as groups_able
    from derived.routings as routings
    inner join measure.machine_groups as alike using (machine_id, stage)
    inner join clean.machines as machines using (machine_id, stage)
    inner join results.orders as orders using (order_id)
    where routings.stage = 1 or coalesce(orders.components, 0) <= machines.rollers + machines.portable_rollers
    group by all
),

work as (
    select
        operations.machine_id,
        coalesce(operations.due, operations."end") as needed_by,
        operations.run_hours + operations.changeover_hours as hours,
        if(able.groups_able > 1, 0, hours) as captive_hours
    from results.operations as operations
    left join able using (order_id, stage)
),

horizon as (
    select
        snapshot.as_of,
        greatest(ceil(epoch(max(work.needed_by) - snapshot.as_of) / 604800), 1) as weeks,
        snapshot.as_of + to_days(7 * least(weeks, 52)::int) as last_end
    from clean.snapshot as snapshot
    left join work on true
    group by snapshot.as_of
),

moments as (
    select
        as_of,
        unnest(list_distinct(
            generate_series(as_of::date + interval 1 day, last_end, interval 1 day)
            || generate_series(as_of + interval 7 day, last_end, interval 7 day)
        )) as moment
    from horizon
),

days as (
    select
        moment as day_end,
        lag(moment, 1, as_of) over (order by moment) as day_start,
        ceil(epoch(moment - as_of) / 604800)::bigint as week_number,
        as_of + to_days(7 * week_number::int) as week_end
    from moments
),

needed as (
    select
        work.machine_id,
        days.day_end,
        sum(work.hours order by work.hours) as hours,
        sum(work.captive_hours order by work.hours) as captive_hours
    from work
    asof inner join days on work.needed_by <= days.day_end
    group by all
),

machine_days as (
    select
        machines.machine_id,
        days.day_end,
        least(greatest(machines.available_from, days.day_start), days.day_end) as free_from
    from clean.machines as machines
    cross join days
),

available as (
    select
        spans.machine_id,
        spans.day_end,
        epoch(spans.day_end - spans.free_from) - coalesce(
            sum(epoch(least(stops."end", spans.day_end) - greatest(stops.start, spans.free_from)))
            filter (stops.start is not null), 0
        ) as seconds
    from machine_days as spans
    left join derived.downtime as stops
        on spans.machine_id = stops.machine_id and spans.day_end > stops.start and spans.free_from < stops."end"
    group by spans.machine_id, spans.day_end, spans.free_from
),

daily as (
    select
        alike.* exclude (machine_id),
        available.day_end,
        count(*) as machines,
        string_agg(alike.machine_id, ', ' order by alike.machine_id) as machine_ids,
        coalesce(sum(needed.hours order by alike.machine_id), 0) as day_needed,
        coalesce(sum(needed.captive_hours order by alike.machine_id), 0) as day_captive,
        sum(available.seconds) / 3600 as day_available
    from available
    inner join measure.machine_groups as alike using (machine_id)
    left join needed using (machine_id, day_end)
    group by all
),

weekly as (
    select
        days.week_number,
        days.week_end - interval 7 day as week_start,
        days.week_end,
        daily.machine_group,
        daily.stage,
        daily.location,
        daily.machines,
        daily.machine_ids,
        daily.only_group_for,
        sum(daily.day_needed) over whole_week as needed_hours,
        sum(daily.day_available) over whole_week as available_hours,
        days.day_end as tightest_due,
        sum(daily.day_needed) over so_far as needed_hours_by_then,
        sum(daily.day_available) over so_far as available_hours_by_then,
        needed_hours_by_then / greatest(available_hours_by_then, 1) as load_ratio,
        sum(daily.day_captive) over so_far as captive_hours_by_then,
        load_ratio >= 0.85 as is_full
    from daily
    inner join days using (day_end)
    window
        so_far as (partition by daily.machine_group order by days.day_end),
        whole_week as (partition by daily.machine_group, days.week_number)
),

tightest as (
    select *
    from weekly
    where tightest_due = week_end or available_hours_by_then >= 24 * machines
    qualify row_number() over (partition by machine_group, week_number order by load_ratio desc, tightest_due asc) = 1
)

select
    *,
    load_ratio > 0 and row_number() over (
        order by
            load_ratio + if(is_full, captive_hours_by_then, 0) / greatest(available_hours_by_then, 1) desc,
            week_number asc, machine_group asc
    ) = 1 as is_bottleneck
from tightest
order by stage, machine_group, week_number
