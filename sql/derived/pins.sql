-- One row for each pin that holds. If one pinned lot of an order cannot stay, all its lots are released.
--
-- position: Its place on its machine, counted from 1. Pins run before all other work there.
with locked as (
    select *
    from derived.kept_operations
    where to_pin
    qualify count(obstacle) over (partition by order_id, stage) = 0
)

select
    order_id,
    stage,
    lot,
    machine_id,
    row_number() over (partition by machine_id order by start, line, order_id, lot) as position
from locked
order by machine_id, position
