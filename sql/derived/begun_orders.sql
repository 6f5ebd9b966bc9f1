-- One row for each order on which work has begun, with the choices that this has settled.
--
-- machine_id: The machine that has drawn it, or is drawing it. Blank for stock.
-- draw_hours: The time to draw the whole order there.
-- lots_left: Its lots that have not begun.
-- is_done: Whether all its operations are finished.
-- stranded_on: A machine that stops for good under it, where no other can finish the work. Blank if there is none.
select
    order_id,
    min(machine_id) filter (stage = 1) as machine_id,
    min(components) as components,
    min(lots) as lots,
    min(spool_type) as spool_type,
    min(hours) filter (stage = 1) as draw_hours,
    coalesce(min(lots), 0) - count(*) filter (stage = 2) as lots_left,
    lots_left = 0 and bool_and(state = 'finished') as is_done,
    min(began_on) filter (state = 'stranded') as stranded_on
from derived.progress
group by order_id
order by order_id
