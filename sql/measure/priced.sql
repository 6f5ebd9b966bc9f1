-- A working step: one row for each operation of each plan, with what it adds to the cost and to work in progress.
select
    sequenced.plan,
    sequenced.order_id,
    sequenced.stage,
    sequenced.lot,
    sequenced.machine_id,
    sequenced.start,
    sequenced."end",
    sequenced.spool_type,
    sequenced.location,
    sequenced.position,
    sequenced.setup_mm,
    sequenced.running,
    sequenced.paused,
    sequenced.goes_first,
    sequenced.stage = 2 and not (sequenced.running or sequenced.paused) as is_new_lot,
    sequenced.stage = 2 and sequenced.paused
    and coalesce(sequenced.previous_order_id, machines.last_order_id, '') != sequenced.order_id as is_put_back,
    sequenced.share_left * sequenced.order_hours / if(sequenced.stage = 1, 1, choices.lots) as run_hours,
    choices.order_kg / if(sequenced.stage = 1, 1, choices.lots) as operation_kg,
    sequenced.share_left * operation_kg as kg_left,
    if(is_new_lot or is_put_back or sequenced.setup_mm > 0, machines.changeover_hours, 0) + coalesce(ruled.hours, 0)
    + machines.changeover_hours_per_mm * sequenced.setup_mm as changeover_hours,
    coalesce(ruled.cost, 0) as changeover_cost,
    ruled.causes as changeover_causes,
    ruled.forbidden_change,
    is_new_lot and coalesce(choices.wire_location != sequenced.location, false) as moved,
    if(is_new_lot, coalesce(machines.rollers - choices.components, 0), 0) as spare_rollers,
    greatest(spare_rollers, -2 * spare_rollers) as roller_mismatch,
    -- Under `overlap` a lot may start before drawing ends. Stock has no end of drawing.
    if(is_new_lot and choices.drawing_end is not null, operation_kg / 1000, 0)
    * greatest(epoch(sequenced.start - greatest(choices.drawing_end, snapshot.as_of)), 0) / 86400 as wip_tonne_days
from measure.sequenced as sequenced
inner join measure.choices as choices using (plan, order_id)
inner join clean.machines as machines using (machine_id)
left join measure.ruled_changeovers as ruled using (plan, machine_id, position)
cross join clean.snapshot as snapshot
