-- One row for each late order, with its lateness in three parts that add up to `late_hours`. What some plan could
-- avoid is put down to the two queues, in proportion to their lengths, and any rest to the stage that ran slowly.
--
-- drawing_wait_hours: The part of the lateness that arose at drawing.
-- bunching_wait_hours: The part of the lateness that arose at bunching.
-- slow_run_hours: How much of those two no queue explains: the order is on slower machines, or in fewer lots, than it could be.
-- drawing_queue_hours: All the time for which other orders had its drawing machine while it was ready.
-- bunching_queue_hours: The same for the buncher of its last lot.
-- main_reason: The largest of the three parts: unavoidable, drawing or bunching.
with late as (
    select
        orders.*,
        least(coalesce(orders.unavoidable_late_hours, 0), orders.late_hours) as unavoidable_hours,
        greatest(orders.release, snapshot.as_of) as released
    from results.orders as orders
    cross join clean.snapshot as snapshot
    where orders.status = 'late'
),

queues as (
    select
        order_id,
        sum(wait_hours) filter (stage = 1) as drawing_hours,
        sum(wait_hours) filter (stage = 2) as bunching_hours
    from results.waits
    group by all
),

-- How much later drawing would end on its machine than on the quickest one, were there no queue.
slow_drawings as (
    select
        late.order_id,
        epoch(greatest(late.released, machines.available_from)) / 3600 + combinations.draw_hours as drawn_hours,
        drawn_hours - min(drawn_hours) over (partition by late.order_id) as extra_hours
    from late
    inner join derived.combinations as combinations using (order_id)
    inner join clean.machines as machines on combinations.machine_id = machines.machine_id
    qualify row_number() over (partition by late.order_id order by machines.machine_id != late.drawing_machine_id) = 1
),

measured as (
    select
        late.*,
        coalesce(slow_drawings.extra_hours, 0) as slow_drawing_hours,
        coalesce(queues.drawing_hours, 0) as drawing_queue_hours,
        coalesce(queues.bunching_hours, 0) as bunching_queue_hours,
        drawing_queue_hours + bunching_queue_hours as queue_hours,
        late.late_hours - late.unavoidable_hours as avoidable_hours,
        greatest(avoidable_hours - queue_hours, 0) as slow_run_hours
    from late
    left join queues using (order_id)
    left join slow_drawings using (order_id)
),

split as (
    select
        *,
        if(queue_hours > 0, (avoidable_hours - slow_run_hours) * (drawing_queue_hours / queue_hours), 0)
        + if(route = 'draw', slow_run_hours, least(slow_run_hours, slow_drawing_hours)) as drawing_wait_hours,
        greatest(avoidable_hours - drawing_wait_hours, 0) as bunching_wait_hours
    from measured
)

select
    order_id,
    late_hours,
    unavoidable_hours as unavoidable_late_hours,
    drawing_wait_hours,
    bunching_wait_hours,
    slow_run_hours,
    drawing_queue_hours,
    bunching_queue_hours,
    case
        when unavoidable_hours >= greatest(drawing_wait_hours, bunching_wait_hours) then 'unavoidable'
        when drawing_wait_hours >= bunching_wait_hours then 'drawing'
        else 'bunching'
    end as main_reason
from split
order by late_hours desc, order_id asc
