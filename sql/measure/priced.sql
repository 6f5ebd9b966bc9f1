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
    sequenced.order_hours / if(sequenced.stage = 1, 1, choices.lots) as run_hours,
    choices.order_kg / if(sequenced.stage = 1, 1, choices.lots) as operation_kg,
    case
        when sequenced.stage = 2 then machines.changeover_hours
        when sequenced.setup_mm = 0 then 0
        else machines.changeover_hours + machines.changeover_hours_per_mm * sequenced.setup_mm
    end as changeover_hours,
    sequenced.stage = 2 and coalesce(choices.wire_location != sequenced.location, false) as moved,
    if(sequenced.stage = 2, coalesce(machines.rollers - choices.components, 0), 0) as spare_rollers,
    greatest(spare_rollers, -2 * spare_rollers) as roller_mismatch,
    -- Under `overlap` a lot may start before drawing ends. Stock has no end of drawing in the plan.
    if(sequenced.stage = 2, coalesce(greatest(epoch(sequenced.start - choices.drawing_end), 0), 0), 0) / 86400
    * operation_kg / 1000 as wip_tonne_days
from measure.sequenced as sequenced
inner join measure.choices as choices using (plan, order_id)
inner join clean.machines as machines using (machine_id)
