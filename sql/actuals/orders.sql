-- One row for each order that any snapshot has listed: what was first planned, and what became of it.
--
-- first_as_of: The first snapshot that listed it.
-- last_as_of: The last one that did.
-- first_due_date: The day on which it was due in the first.
-- due: When it was due in the last.
-- due_date: The same as a day.
-- first_planned_end: When the first plan that held it said that it would end.
-- first_promised_date: `first_planned_date` under its former name. Nobody need have promised it.
-- last_planned_end: When the last plan that held it said so.
-- actual_end: When the floor confirmed its last operation as finished. Blank until then, or if it never did.
-- gone_by: The snapshot from which on it is no longer listed.
-- outcome: open or set_aside, in the newest snapshot; done, with an `actual_end`; or gone, if it has left the snapshot
-- without one, finished or cancelled.
-- late_hours: The hours from `due` to `actual_end`, or 0 if it was on time.
-- slipped_hours: From `first_planned_end` to `actual_end`, or for an open order to `last_planned_end`.
-- was_late: Whether it missed `due`. Blank unless `delivery` is on_time or late, so an average of it misleads.
-- broke_promise: `missed_first_plan` under its former name.
-- delivery: on_time, if it was confirmed or closed by `due`; late, if it ended later or was still open by then;
-- cancelled, by its status; pending, if it is open and not due yet; or unknown, if it has left and nothing tells.
-- first_planned_date: `first_planned_end` as a day. An end at midnight belongs to the day before.
-- missed_first_plan: Like `was_late`, for the end of `first_planned_date`. An order can miss that and be on time.
with snapshots as (
    select
        as_of,
        was_in_force,
        lead(as_of) over (order by as_of) as next_as_of
    from history.snapshots
),

listed as (
    select
        orders.*,
        snapshots.next_as_of,
        case when orders.status in ('on_time', 'late') and snapshots.was_in_force then orders."end" end as planned_end
    from history.orders as orders
    inner join snapshots using (as_of)
    where orders.status not in ('closed', 'void')
),

followed as (
    select
        order_id,
        arg_max(customer, as_of) as customer,
        arg_max(material, as_of) as material,
        arg_max(route, as_of) as route,
        arg_min(order_kg, as_of) as order_kg,
        arg_max(order_kg, as_of) as last_kg,
        min(as_of) as first_as_of,
        max(as_of) as last_as_of,
        arg_min_null(due, as_of) as first_due,
        arg_max_null(due, as_of) as due,
        arg_min(planned_end, as_of) as first_planned_end,
        arg_max(planned_end, as_of) as last_planned_end,
        arg_max_null(case when status = 'done' then "end" end, as_of) as listed_end,
        arg_max_null(next_as_of, as_of) as gone_by,
        arg_max(status, as_of) as last_status
    from listed
    group by all
),

closings as (
    select
        order_id,
        arg_max(status, as_of) as status,
        max(as_of) as as_of
    from history.orders
    where status in ('closed', 'void')
    group by all
),

-- A stage that was cut short, as by a cancellation, has neither its weight nor all its lots.
stages as (
    select
        order_id,
        stage,
        max(actual_end) as stage_end,
        case when count(done_kg) = count(*) then sum(done_kg) end as done_kg,
        stage = 1 or count(*) >= coalesce(max(lots), 1) as has_every_lot
    from actuals.confirmations
    group by order_id, stage
    having count(actual_end) = count(*)
),

ended as (
    select
        followed.*,
        closings.status as closed_as,
        case
            when followed.listed_end is not null then followed.listed_end
            when followed.gone_by is null or closings.status = 'void' then null
            when closings.status = 'closed' and stages.has_every_lot then stages.stage_end
            when coalesce(stages.done_kg >= 0.9 * followed.last_kg, stages.has_every_lot) then stages.stage_end
        end as actual_end,
        coalesce(actual_end, case when closings.status = 'closed' then followed.gone_by end) as finished_by,
        coalesce(actual_end, case when closings.status is distinct from 'void' then followed.last_as_of end)
            as open_until,
        (followed.first_planned_end - interval 1 second)::date as first_planned_date
    from followed
    left join closings on followed.order_id = closings.order_id and followed.last_as_of < closings.as_of
    left join stages
        on followed.order_id = stages.order_id and stages.stage = case when followed.route = 'draw' then 1 else 2 end
),

judged as (
    select
        *,
        case when finished_by <= coalesce(due, 'infinity') then false when open_until >= due then true end as was_late,
        case
            when finished_by <= first_planned_date + interval 1 day then false
            when open_until >= first_planned_date + interval 1 day then true
        end as missed_first_plan
    from ended
)

select
    order_id,
    customer,
    material,
    order_kg,
    first_as_of,
    last_as_of,
    (first_due - interval 1 second)::date as first_due_date,
    due,
    (due - interval 1 second)::date as due_date,
    first_planned_end,
    first_planned_date as first_promised_date,
    last_planned_end,
    actual_end,
    gone_by,
    case
        when actual_end is not null then 'done'
        when gone_by is not null then 'gone'
        when last_status = 'set_aside' then 'set_aside'
        else 'open'
    end as outcome,
    case when actual_end is not null then greatest(epoch(actual_end - due) / 3600, 0) end as late_hours,
    epoch(case when outcome = 'open' then last_planned_end else actual_end end - first_planned_end) / 3600
        as slipped_hours,
    was_late,
    missed_first_plan as broke_promise,
    case
        when was_late then 'late'
        when not was_late then 'on_time'
        when closed_as = 'void' then 'cancelled'
        when gone_by is null then 'pending'
        else 'unknown'
    end as delivery,
    first_planned_date,
    missed_first_plan
from judged
order by order_id
