-- One row for each operation of the plan in force that has not begun, and whether it is to run first on its machine.
-- A fixed start is never pinned. Frozen work gives way to one, and so do the frozen lots of a drawing that does.
--
-- to_pin: Whether it is pinned, frozen, or the drawing of such a lot.
-- likely_end: Its planned end, or else its start, put off by as long as its machine is behind the plan.
with free_from as (
    select
        machines.machine_id,
        greatest(snapshot.as_of, machines.available_from, max(progress."end")) as moment
    from clean.machines as machines
    cross join clean.snapshot as snapshot
    left join derived.progress as progress on machines.machine_id = progress.machine_id
    group by machines.machine_id, snapshot.as_of, machines.available_from
),

to_do as (
    select
        plan.*,
        settings.freeze_hours > 0
        and plan.start < snapshot.as_of + to_seconds(settings.freeze_hours * 3600) as is_frozen,
        coalesce(plan."end", plan.start)
        + greatest(free_from.moment - min(plan.start) over queue, interval 0 second) as likely_end,
        min(plan.start) filter (plan.fixed_start) over queue as first_fixed_start
    from derived.remaining_plan as plan
    inner join free_from using (machine_id)
    cross join clean.settings as settings
    cross join clean.snapshot as snapshot
    where plan.fate = 'to_do'
    window queue as (partition by plan.machine_id)
),

weighed as (
    select
        *,
        coalesce(likely_end > first_fixed_start, false) as is_in_the_way
    from to_do
),

locked as (
    select
        *,
        -- A lot that would wait for a drawing with a later fixed start must not hold up its buncher.
        bool_or(stage = 1 and is_in_the_way and not fixed_start) over whole_order
        or coalesce(start < max("end") filter (stage = 1 and fixed_start) over whole_order, false) as lacks_wire,
        not fixed_start and (pinned or (is_frozen and not is_in_the_way and not lacks_wire)) as is_locked
    from weighed
    window whole_order as (partition by order_id)
)

select
    order_id,
    stage,
    lot,
    not fixed_start and if(stage = 1, bool_or(is_locked) over (partition by order_id), is_locked) as to_pin,
    likely_end
from locked
order by order_id, stage, lot
