-- A working step: one row for each operation that is left of the floor's plan, and for each of the final plan.
-- An operation of one plan is the same as that of the other if it has the same order, machine and turn.
-- Begun work has the first `place` on its machine, whenever it was to start.
with operations as (
    select
        *,
        false as is_final
    from reasons.given
    where fate != 'finished'
    union all by name
    select
        order_id,
        stage,
        lot,
        machine_id,
        start,
        "end",
        spool_type,
        fixed_start,
        true as is_final
    from results.operations
    where exists (from reasons.given) or (select bool_or(aim.is_replan) from results.goal as aim)
)

select
    operations.is_final,
    operations.order_id,
    operations.stage,
    operations.machine_id,
    operations.spool_type,
    operations.fate,
    operations.fixed_start,
    operations."end",
    greatest(operations.start, snapshot.as_of) as start,
    if(operations.fate = 'running', '-infinity', operations.start) as place,
    operations."end" - operations.start as length,
    row_number() over (
        partition by operations.is_final, operations.order_id, operations.machine_id
        order by operations.start, operations.lot
    ) as turn,
    routings.hours / max(operations.lot) over (partition by operations.is_final, operations.order_id, operations.stage)
        as run_hours,
    routings.components,
    machines.location,
    machines.rollers
from operations
left join clean.machines as machines using (machine_id)
left join derived.routings as routings using (order_id, machine_id)
cross join clean.snapshot as snapshot
