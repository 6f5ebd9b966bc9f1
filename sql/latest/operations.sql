-- The rows of results.operations that the latest run wrote. `order_kg_once` is their weight with none counted twice.
--
-- order_kg_once: Its order's weight on the order's last operation, and 0 on the others.
select
    operations.*, -- noqa: AM04
    case when row_number() over last_first = 1 then orders.order_kg else 0 end as order_kg_once
from results.operations as operations
inner join latest.orders as orders
    on operations.run_id = orders.run_id and operations.order_id = orders.order_id and orders.status != 'set_aside'
window last_first as (partition by operations.order_id order by operations."end" desc, operations.lot desc)
order by operations.stage, operations.machine_id, operations.position
