-- A working step: one row for each operation of the final plan, and whether the planner has locked it.
with operations as (
    select
        *,
        position - count_if(goes_first) over (partition by machine_id) as after_begun
    from measure.sequenced
    where plan = 'final'
),

-- A fixed start belongs to the first of its order's operations on that machine to start from then on.
fixed as (
    select distinct
        operations.machine_id,
        min(operations.position) over (partition by starts.order_id, starts.stage, starts.lot) as position
    from derived.fixed_starts as starts
    inner join operations using (order_id, machine_id)
    where operations.start >= starts.start and not operations.goes_first
)

select
    operations.machine_id,
    operations.position,
    pins.order_id is not null as pinned,
    fixed.position is not null as fixed_start
from operations
left join fixed on operations.machine_id = fixed.machine_id and operations.position = fixed.position
left join derived.pins as pins on operations.machine_id = pins.machine_id and operations.after_begun = pins.position
