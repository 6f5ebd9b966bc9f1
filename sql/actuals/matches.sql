-- One row for each operation that a plan had still to start, and for each that began while it was in force, paired
-- where they are the same: in turn on each machine, and then in turn with what is left of the order's stage.
--
-- run_id: The plan in force.
-- as_of: When it came into force.
-- planned_machine_id: Blank if the plan had no such operation.
-- planned_start: When the plan starts it.
-- planned_end: When the plan ends it.
-- planned_changeover_hours: The changeover that the plan allows for.
-- machine_id: Where it began. Blank if it did not while the plan was in force.
-- actual_start: When it began.
with begun as (
    select
        plans.as_of,
        done.order_id,
        done.stage,
        done.machine_id,
        done.actual_start,
        row_number() over (partition by plans.as_of, done.order_id, done.machine_id order by done.actual_start) as turn
    from actuals.confirmations as done
    asof inner join actuals.plans as plans on done.actual_start >= plans.as_of
),

-- Most of a plan lies beyond the next one, and needs no pairing.
planned as (
    select
        as_of,
        order_id,
        stage,
        operations.machine_id as planned_machine_id,
        operations.start as planned_start,
        operations."end" as planned_end,
        operations.changeover_hours as planned_changeover_hours,
        row_number() over (partition by as_of, order_id, operations.machine_id order by operations.start) as turn
    from history.operations as operations
    semi join begun using (as_of, order_id, stage)
    where not operations.had_begun
),

in_place as (
    select
        planned.*,
        begun.machine_id,
        begun.actual_start
    from planned
    inner join begun using (as_of, order_id, turn)
    where planned.planned_machine_id = begun.machine_id
),

planned_rest as (
    select planned.* replace (row_number() over by_start as turn)
    from planned
    anti join in_place using (as_of, order_id, planned_machine_id, turn)
    window by_start as (partition by as_of, order_id, planned.stage order by planned.planned_start, planned_machine_id)
),

begun_rest as (
    select begun.* replace (row_number() over by_start as turn)
    from begun
    anti join in_place using (as_of, order_id, machine_id, turn)
    window by_start as (partition by as_of, order_id, begun.stage order by begun.actual_start, machine_id)
),

paired as (
    from in_place
    union all by name
    from planned_rest -- noqa: ST11
    full join begun_rest using (as_of, order_id, stage, turn) -- noqa: ST11
    union all by name
    select
        as_of,
        order_id,
        stage,
        operations.machine_id as planned_machine_id,
        operations.start as planned_start,
        operations."end" as planned_end,
        operations.changeover_hours as planned_changeover_hours
    from history.operations as operations
    anti join begun using (as_of, order_id, stage)
    where not operations.had_begun
)

select
    plans.run_id,
    paired.order_id,
    paired.stage,
    paired.planned_machine_id,
    paired.planned_start,
    paired.planned_end,
    paired.planned_changeover_hours,
    paired.machine_id,
    paired.actual_start,
    plans.as_of
from paired
inner join actuals.plans as plans on paired.as_of = plans.as_of
