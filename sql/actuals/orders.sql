-- One row for each order that any plan in force has read: what was first promised, and what became of it.
--
-- first_as_of: The first snapshot that listed it.
-- last_as_of: The last one that did.
-- first_due_date: The day on which it was due in the first.
-- due: When it was due in the last.
-- due_date: The same as a day.
-- first_planned_end: When the first plan that held it said that it would end.
-- first_promised_date: The same as a day. An end at midnight belongs to the day before.
-- last_planned_end: When the last plan that held it said so.
-- actual_end: When the floor confirmed its last operation as finished. Blank until then, or if it never did.
-- gone_by: The snapshot from which on it is no longer listed.
-- outcome: open or set_aside, in the newest plan; done, with an `actual_end`; or gone, if it has left the snapshot
-- without one, finished or cancelled.
-- late_hours: The hours from `due` to `actual_end`, or 0 if it was on time.
-- slipped_hours: From `first_planned_end` to `actual_end`, or for an open order to `last_planned_end`.
-- was_late: Whether it missed `due`. With no `actual_end`: true if it was still listed by then, false if it was gone,
-- and blank if the snapshots cannot tell.
-- broke_promise: The same for the end of `first_promised_date`.
with listed as (
    select
        orders.*,
        plans.as_of,
        plans.next_as_of,
        if(orders.status in ('on_time', 'late'), orders."end", null) as planned_end
    from results.orders as orders
    inner join actuals.plans as plans using (run_id)
    where orders.order_id is not null
),

followed as (
    select
        order_id,
        arg_max(customer, as_of) as customer,
        arg_max(material, as_of) as material,
        arg_min(order_kg, as_of) as order_kg,
        min(as_of) as first_as_of,
        max(as_of) as last_as_of,
        arg_min_null(due, as_of) as first_due,
        arg_max_null(due, as_of) as due,
        arg_min(planned_end, as_of) as first_planned_end,
        arg_max(planned_end, as_of) as last_planned_end,
        arg_max_null(if(status = 'done', "end", null), as_of) as listed_end,
        arg_max(lots, as_of) as lots,
        arg_max_null(next_as_of, as_of) as gone_by,
        arg_max(status, as_of) as last_status
    from listed
    group by all
),

-- An order that has left the snapshot is done if its last stage is confirmed in full: its drawing, or all its lots.
confirmed as (
    select
        followed.order_id,
        max(done.actual_end) as confirmed_end
    from followed
    inner join actuals.confirmations as done using (order_id)
    where followed.gone_by is not null and done.stage = if(followed.lots is null, 1, 2)
    group by followed.order_id, followed.lots
    having count(done.actual_end) >= greatest(count(*), followed.lots)
),

ended as (
    select
        followed.*,
        coalesce(followed.listed_end, confirmed.confirmed_end) as actual_end
    from followed
    left join confirmed using (order_id)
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
    (first_planned_end - interval 1 second)::date as first_promised_date,
    last_planned_end,
    actual_end,
    gone_by,
    case
        when actual_end is not null then 'done'
        when gone_by is not null then 'gone'
        else if(last_status = 'set_aside', 'set_aside', 'open')
    end as outcome,
    if(actual_end is null, null, greatest(epoch(actual_end - due) / 3600, 0)) as late_hours,
    epoch(if(outcome = 'open', last_planned_end, actual_end) - first_planned_end) / 3600 as slipped_hours,
    case
        when coalesce(actual_end, gone_by) <= coalesce(due, 'infinity') then false
        when coalesce(actual_end, last_as_of) >= due then true
    end as was_late,
    case
        when coalesce(actual_end, gone_by) <= first_promised_date + interval 1 day then false
        when coalesce(actual_end, last_as_of) >= first_promised_date + interval 1 day then true
    end as broke_promise
from ended
order by order_id
