-- A working step: one row for each operation of the final plan, and whether the planner has locked it.
with operations as (
    select
        *,
        position - count_if(goes_first) over (partition by machine_id) as after_begun,
        row_number() over (partition by order_id, machine_id order by position) as turn
    from measure.sequenced
    where plan = 'final'
),

-- A fixed start belongs to the first of its order's operations on that machine to start from then on,
claims as (
    select
        order_id,
        machine_id,
        min(operations.turn) as first_turn,
        row_number() over (partition by order_id, machine_id order by starts.start, starts.lot) as claim
    from derived.fixed_starts as starts
    inner join operations using (order_id, machine_id)
    where operations.start >= starts.start and not operations.goes_first
    group by order_id, machine_id, starts.start, starts.lot
),

-- unless an earlier fixed start has that one.
fixed as (
    select
        order_id,
        machine_id,
        claim + max(first_turn - claim) over (partition by order_id, machine_id order by claim) as turn
    from claims
)

select
    operations.machine_id,
    operations.position,
    pins.order_id is not null as pinned,
    fixed.turn is not null as fixed_start
from operations
left join fixed using (order_id, machine_id, turn)
left join derived.pins as pins on operations.machine_id = pins.machine_id and operations.after_begun = pins.position
