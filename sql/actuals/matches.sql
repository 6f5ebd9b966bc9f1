-- One row for each operation that a plan had still to start, and for each that began while it was in force, paired
-- where they are the same: in turn on each machine, and then in turn with what is left of the order's stage.
--
-- run_id: The plan in force.
-- planned_machine_id: Blank if the plan had no such operation.
-- planned_start: When the plan starts it.
-- planned_end: When the plan ends it.
-- planned_changeover_hours: The changeover that the plan allows for.
-- machine_id: Where it began. Blank if it did not while the plan was in force.
-- actual_start: When it began.
with planned as (
    select
        run_id,
        order_id,
        stage,
        machine_id as planned_machine_id,
        start as planned_start,
        "end" as planned_end,
        changeover_hours as planned_changeover_hours,
        row_number() over (partition by run_id, order_id, machine_id order by start) as turn
    from results.operations
    where running is not true and not paused and run_id in (select plans.run_id from actuals.plans as plans)
),

begun as (
    select
        plans.run_id,
        done.order_id,
        done.stage,
        done.machine_id,
        done.actual_start,
        row_number() over (partition by plans.run_id, done.order_id, done.machine_id order by done.actual_start) as turn
    from actuals.confirmations as done
    asof inner join actuals.plans as plans on done.actual_start >= plans.as_of
),

in_place as (
    select
        planned.*,
        begun.machine_id,
        begun.actual_start
    from planned
    inner join begun using (run_id, order_id, turn)
    where planned.planned_machine_id = begun.machine_id
),

planned_rest as (
    select planned.* replace (row_number() over by_start as turn)
    from planned
    anti join in_place using (run_id, order_id, planned_machine_id, turn)
    window by_start as (partition by run_id, order_id, planned.stage order by planned.planned_start, planned_machine_id)
),

begun_rest as (
    select begun.* replace (row_number() over by_start as turn)
    from begun
    anti join in_place using (run_id, order_id, machine_id, turn)
    window by_start as (partition by run_id, order_id, begun.stage order by begun.actual_start, machine_id)
),

paired as (
    from in_place
    union all by name
    from planned_rest -- noqa: ST11
    full join begun_rest using (run_id, order_id, stage, turn) -- noqa: ST11
)

select * exclude (turn) -- noqa: AM04
from paired
