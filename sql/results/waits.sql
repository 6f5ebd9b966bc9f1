-- One row for each order that a late order waited behind, on its drawing machine or on the buncher of its last lot.
-- Where drawing was held back for a buncher, the order counts as waiting for that buncher meanwhile.
--
-- order_id: The late order.
-- ahead_order_id: The order that had the machine meanwhile.
-- queue_hours: For how long it had the machine while the late order was ready, by the clock. Only a part of this may
-- be lateness: `results.delays` says how much.
-- wait_hours: The same as `queue_hours`, the clearer name. Not the measure that `results.late_reasons` calls so.
-- changeover_hours: The part of `queue_hours` in which the machine was changing over.
-- stop_hours: The part of `queue_hours` in which the machine was stopped or off shift.
-- off_shift_hours: The part of `stop_hours` that is no downtime, but lies between shifts.
with waited as (
    select
        legs.order_id,
        legs.stage,
        legs.machine_id,
        ahead.order_id as ahead_order_id,
        ahead.activity,
        epoch(ahead."end" - greatest(ahead.start, legs.queues)) as seconds
    from reasons.legs as legs
    inner join reasons.timeline as ahead
        on legs.machine_id = ahead.machine_id and legs.queues < ahead."end" and legs.start >= ahead."end"
    where legs.order_id != ahead.order_id and ahead."end" > ahead.start
)

select
    order_id,
    stage,
    machine_id,
    ahead_order_id,
    sum(seconds order by seconds) / 3600 as wait_hours,
    wait_hours as queue_hours,
    sum(if(activity = 'changeover', seconds, 0)) / 3600 as changeover_hours,
    sum(if(activity in ('stop', 'off_shift'), seconds, 0)) / 3600 as stop_hours,
    sum(if(activity = 'off_shift', seconds, 0)) / 3600 as off_shift_hours
from waited
group by order_id, stage, machine_id, ahead_order_id
order by order_id asc, stage asc, wait_hours desc, ahead_order_id asc
