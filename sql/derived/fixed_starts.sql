-- One row for each fixed start that holds.
--
-- lot: Its lot in the plan in force.
-- start: When it is to start. If it cannot, it starts as soon after as it can.
select
    order_id,
    stage,
    lot,
    machine_id,
    start
from derived.kept_operations
where fixed_start and obstacle is null
order by start, machine_id, order_id, lot
