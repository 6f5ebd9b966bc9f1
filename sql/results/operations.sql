-- One row for each operation of the final plan: an order's drawing, or one of its bunching lots.
--
-- start: When it starts, with its changeover.
-- end: When it ends.
-- position: Its place on its machine, counted from 1.
-- diameter_mm: The diameter of one wire.
-- transfer_spools: How many transfer spools a drawing fills, or a lot empties.
-- from_location: Where a lot's wire was drawn or stocked.
-- moved: Whether the lot's wire comes from another location.
-- spools_to_carry: The transfer spools to bring from `from_location`. Blank if stock has no component count.
-- portable_rollers_to_fetch: The rollers that the lot needs beyond its buncher's own.
-- run_hours: The time that the wire runs, or has left to run.
-- paused_hours: The downtime between its start and its end.
-- pinned: Whether a pin or `freeze_hours` held it on its machine.
-- late_hours: Its order's late hours, repeated on each operation. Do not add them up: see `order_late_hours_once`.
-- running: Whether it is under way at `as_of`. `start` is then when it goes on.
-- kg_left: How much of `operation_kg` is still to be done.
-- fixed_start: Whether the planner has fixed its start.
-- changeover_cost: What the rules of `changeovers` charge for the change before it.
-- changeover_causes: The changes that those rules charge time or cost for. Blank if there are none.
-- order_late_hours_once: Its order's late hours on the order's last operation, and 0 on the others.
-- forbidden_change: The change before it that `changeovers` forbids. Blank if there is none.
-- paused: Whether it has begun and stands still at `as_of`. The row is for what is left of it.
-- setter_wait_hours: How long before its start it waits for a setter, by the clock.
with operations as (
    from measure.priced
    where plan = 'final'
),

stopped as (
    select
        operations.machine_id,
        operations.position,
        sum(epoch(least(stops."end", operations."end") - greatest(stops.start, operations.start))) / 3600 as hours
    from operations
    inner join derived.downtime as stops
        on
            operations.machine_id = stops.machine_id
            and operations."end" > stops.start
            and operations.start < stops."end"
    group by all
)

select
    operations.order_id,
    operations.stage,
    operations.lot,
    operations.machine_id,
    operations.start,
    operations."end",
    operations.spool_type,
    operations.location,
    operations.position,
    orders.customer,
    orders.material,
    orders.construction,
    facts.diameter_mm,
    orders.components,
    orders.lots,
    operations.operation_kg,
    orders.transfer_spool_kg,
    orders.components * orders.spool_sets * if(operations.stage = 1, orders.lots, 1) as transfer_spools,
    if(operations.stage = 2, choices.wire_location, null) as from_location,
    operations.moved,
    if(operations.moved, orders.components * orders.spool_sets, 0) as spools_to_carry,
    greatest(-operations.spare_rollers, 0) as portable_rollers_to_fetch,
    operations.roller_mismatch,
    operations.setup_mm,
    operations.changeover_hours,
    operations.run_hours,
    coalesce(stopped.hours, 0) as paused_hours,
    locked.pinned,
    operations.stage = 1 and orders.reassigned as reassigned,
    operations.wip_tonne_days,
    orders.due,
    orders.late_hours,
    orders.due_date,
    operations.running,
    operations.kg_left,
    locked.fixed_start,
    operations.changeover_cost,
    operations.changeover_causes,
    if(row_number() over last_first = 1, orders.late_hours, 0) as order_late_hours_once,
    operations.forbidden_change,
    operations.paused,
    coalesce(crew_work.setter_wait_hours, 0) as setter_wait_hours
from operations
inner join measure.choices as choices using (plan, order_id)
inner join clean.orders as facts using (order_id)
inner join results.orders as orders on operations.order_id = orders.order_id and orders.status != 'set_aside'
left join stopped on operations.machine_id = stopped.machine_id and operations.position = stopped.position
left join results.crew_work as crew_work
    on operations.machine_id = crew_work.machine_id and operations.start = crew_work.start
inner join measure.locked as locked
    on operations.machine_id = locked.machine_id and operations.position = locked.position
window last_first as (partition by operations.order_id order by operations."end" desc, operations.lot desc)
order by operations.stage, operations.machine_id, operations.position
