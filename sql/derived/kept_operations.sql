-- One row for each operation of the plan in force that is still to be done, and whether it can stay as it is.
--
-- start: When the plan in force starts it.
-- to_pin: Whether it is pinned, frozen, or the drawing of such a lot.
-- obstacle: Why it cannot stay. Blank if it can.
-- fixed_start: Whether it is to keep its start.
with remaining as (
    select
        plan.*,
        orders.route,
        locks.to_pin,
        locks.likely_end > endless.start as outlasts_machine
    from derived.remaining_plan as plan
    inner join derived.holds as locks using (order_id, stage, lot)
    inner join clean.orders as orders using (order_id)
    left join derived.downtime as endless on plan.machine_id = endless.machine_id and year(endless."end") = 9999
)

select
    remaining.order_id,
    remaining.stage,
    remaining.lot,
    remaining.machine_id,
    remaining.start,
    remaining.line,
    remaining.to_pin,
    case
        when remaining.stage = 2 and remaining.route = 'draw' then 'the order is no longer bunched'
        when remaining.outlasts_machine then remaining.machine_id || ' goes out of service before it would end'
        when routings.order_id is null then remaining.machine_id || ' has no routing for the order'
        when not choices.can_draw and remaining.route = 'bunch' then 'the order cannot be made'
        when not choices.can_draw and choices.machine_id is null then 'the plan in force does not draw the order'
        when not choices.can_draw then 'the order can no longer be drawn whole on ' || choices.machine_id
        when remaining.stage = 1 then null
        when not choices.can_spool
            then concat(
                'the order can no longer run in ', choices.lots, ' lot(s)', ' on spool type ' || choices.spool_type
            )
        when fits.machine_id is null then remaining.machine_id || ' does not take its spool type or its components'
    end as obstacle,
    remaining.fixed_start
from remaining
inner join derived.kept_choices as choices on remaining.order_id = choices.order_id
left join derived.routings as routings
    on
        remaining.order_id = routings.order_id
        and remaining.machine_id = routings.machine_id
        and remaining.stage = routings.stage
left join derived.combinations as combinations
    on
        choices.order_id = combinations.order_id
        and choices.machine_id is not distinct from combinations.machine_id
        and choices.lots is not distinct from combinations.lots
        and choices.spool_type is not distinct from combinations.spool_type
left join derived.buncher_fits as fits
    on
        remaining.machine_id = fits.machine_id
        and combinations.components is not distinct from fits.components
        and combinations.spool_type is not distinct from fits.spool_type
order by remaining.start, remaining.line, remaining.order_id, remaining.lot
