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
        operations.order_id,
        operations.stage,
        operations.machine_id as planned_machine_id,
        operations.start as planned_start,
        operations."end" as planned_end,
        operations.changeover_hours as planned_changeover_hours,
        row_number() over (partition by run_id, operations.order_id, operations.machine_id order by planned_start) as turn
    from results.operations as operations
    semi join actuals.plans using (run_id)
    where operations.running is not true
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
    select planned.* replace (row_number() over (partition by run_id, order_id, stage order by planned_start, planned_machine_id) as turn)
    from planned
    anti join in_place using (run_id, order_id, planned_machine_id, turn)
),

begun_rest as (
    select begun.* replace (row_number() over (partition by run_id, order_id, stage order by actual_start, machine_id) as turn)
    from begun
    anti join in_place using (run_id, order_id, machine_id, turn)
)

select * exclude (turn) from in_place -- noqa: AM04
union all by name
select * exclude (turn) from planned_rest full join begun_rest using (run_id, order_id, stage, turn)
