-- One row for each late order, with its lateness in three parts that add up to `late_hours`. What some plan could
-- avoid is put down to the two queues, in proportion to their lengths, and any rest to the stage that ran slowly.
-- `results.delays` has the finer causes.
--
-- unavoidable_late_hours: The part of the lateness that it would have even with the plant to itself.
-- drawing_late_hours: The part of the lateness that arose at drawing, in a queue or not.
-- bunching_late_hours: The part of the lateness that arose at bunching, in a queue or not.
-- drawing_wait_hours: The same as `drawing_late_hours`, the clearer name. No time in a queue, as in `results.waits`.
-- bunching_wait_hours: The same as `bunching_late_hours`, the clearer name. No time in a queue either.
-- slow_drawing_hours: How much of the drawing part is no queue, but a machine that is slower or free later than others.
-- slow_bunching_hours: How much of the bunching part is no queue: slower or fewer bunchers, stops, transport.
-- main_reason: The largest of the three parts: unavoidable, drawing or bunching.
with late as (
    select
        *,
        least(coalesce(unavoidable_late_hours, 0), late_hours) as unavoidable_hours
    from results.orders
    where status = 'late'
),

queues as (
    select
        order_id,
        sum(wait_hours) as queue_hours,
        sum(if(stage = 1, wait_hours, 0)) / sum(wait_hours) as drawing_share
    from results.waits
    group by all
),

-- How much later drawing would end on its machine than on the quickest one, were there no queue.
slow_drawings as (
    select
        late.order_id,
        epoch(greatest(late.release, machines.available_from, snapshot.as_of)) / 3600
        + combinations.draw_hours as drawn_hours,
        drawn_hours - min(drawn_hours) over (partition by late.order_id) as extra_hours
    from late
    inner join derived.combinations as combinations using (order_id)
    inner join clean.machines as machines on combinations.machine_id = machines.machine_id
    cross join clean.snapshot as snapshot
    qualify row_number() over (partition by late.order_id order by machines.machine_id != late.drawing_machine_id) = 1
),

split as (
    select
        late.*,
        late.late_hours - late.unavoidable_hours as avoidable_hours,
        greatest(avoidable_hours - coalesce(queues.queue_hours, 0), 0) as slow_hours,
        if(late.route = 'draw', slow_hours, least(slow_hours, coalesce(slow_drawings.extra_hours, 0)))
            as slow_drawing_hours,
        slow_drawing_hours + (avoidable_hours - slow_hours) * coalesce(queues.drawing_share, 0) as drawing_wait_hours,
        greatest(avoidable_hours - drawing_wait_hours, 0) as bunching_wait_hours
    from late
    left join queues using (order_id)
    left join slow_drawings using (order_id)
)

select
    order_id,
    late_hours,
    unavoidable_hours as unavoidable_late_hours,
    drawing_wait_hours,
    bunching_wait_hours,
    slow_drawing_hours,
    slow_hours - slow_drawing_hours as slow_bunching_hours,
    case
        when unavoidable_hours >= greatest(drawing_wait_hours, bunching_wait_hours) then 'unavoidable'
        when drawing_wait_hours >= bunching_wait_hours then 'drawing'
        else 'bunching'
    end as main_reason,
    drawing_wait_hours as drawing_late_hours,
    bunching_wait_hours as bunching_late_hours
from split
order by late_hours desc, order_id asc
