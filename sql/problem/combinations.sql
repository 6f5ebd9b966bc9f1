-- A working step: one row for each combination that contradicts no pin and no fixed start, as the solver's numbers.
-- It reads frames that give the number of each order, machine, spool type and load, and the locked operations.
-- -1 stands for none.
with locks as (
    select
        order_id,
        max(stage) as last_locked_stage
    from locked
    group by all
),

allowed as (
    select
        combinations.*,
        (combinations.machine_id is not distinct from kept.machine_id) as is_on_kept_machine,
        is_on_kept_machine and (combinations.lots is not distinct from kept.lots)
        and (combinations.spool_type is not distinct from kept.spool_type) as is_as_kept,
        coalesce(is_as_kept and kept.can_spool, false) as is_in_force
    from derived.combinations as combinations
    left join derived.kept_choices as kept using (order_id)
    left join locks on kept.order_id = locks.order_id
    where locks.last_locked_stage is null or if(locks.last_locked_stage = 1, is_on_kept_machine, is_as_kept)
)

select
    orders.number as "order",
    if(orders.share_to_draw is null, -1, coalesce(machines.number, -1)) as machine,
    coalesce(orders.lots_left, allowed.lots, 0)::int as lots_left,
    coalesce(spool_types.number, -1) as spool_type,
    coalesce(machines.location, orders.wip_location) as location,
    if(coalesce(orders.lots_left, allowed.lots) > 0, loads.fit::int, -1) as fit,
    allowed.draw_hours * orders.share_to_draw as draw_hours,
    coalesce(max(allowed.close_bunchers) over (partition by orders.number, machines.number), 0)::int as flexibility,
    allowed.is_in_force
from allowed
inner join orders using (order_id)
left join machines using (machine_id)
left join spool_types using (spool_type)
left join loads
    on
        allowed.components is not distinct from loads.components
        and allowed.spool_type is not distinct from loads.spool_type
order by orders.number, machine, allowed.lots nulls first, spool_types.number nulls first
