-- A working step: one row for each operation that both plans have on one machine, and whether it overtakes another.
select
    now.order_id,
    now.machine_id,
    now.turn,
    now.start,
    earlier.start as start_before,
    now.fixed_start,
    earlier.place > min(earlier.place) over work_after as overtakes,
    arg_min(now.order_id, (earlier.place, now.order_id)) over work_after as overtaken_order_id
from reasons.places as now
inner join reasons.places as earlier using (order_id, machine_id, turn)
where now.is_final and not earlier.is_final
window work_after as (partition by now.machine_id order by now.start desc, earlier.place desc)
