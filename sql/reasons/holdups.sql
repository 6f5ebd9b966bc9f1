-- A working step: one row for each thing that held a late order up on each leg, with its hours by the clock.
-- The nights that pass while another order has the machine are part of the queue.
with stretches as (
    select
        legs.order_id,
        legs.stage,
        legs.machine_id,
        if(
            timeline.activity in ('run', 'off_shift') and timeline.order_id != legs.order_id, 'queue', timeline.activity
        ) as cause,
        timeline.activity = 'off_shift' as is_off_shift,
        if(timeline.activity = 'changeover', timeline.changeover_causes, null) as detail,
        greatest(timeline.start, legs.queues) as start,
        timeline."end"
    from reasons.legs as legs
    inner join reasons.timeline as timeline
        on legs.machine_id = timeline.machine_id and legs.queues < timeline."end" and legs."end" >= timeline."end"
    where
        case timeline.activity
            when 'run' then timeline.order_id != legs.order_id
            when 'idle' then legs.is_last and timeline.start < legs.first_start_there
            else true
        end
    union all
    select
        order_id,
        stage,
        machine_id,
        unnest(['transport', 'fixed_start']) as cause,
        false as is_off_shift,
        unnest([from_location || ' to ' || location, null]) as detail,
        unnest([ready, arrives]) as start,
        unnest([arrives, queues]) as "end"
    from reasons.legs
)

select
    order_id,
    stage,
    machine_id,
    cause,
    first(detail order by start - "end", start) as detail,
    min(start) as start,
    max("end") as "end",
    sum(epoch("end" - start)) / 3600 as delay_hours,
    sum(if(is_off_shift, epoch("end" - start), 0)) / 3600 as off_shift_hours
from stretches
where "end" > start
group by order_id, stage, machine_id, cause
