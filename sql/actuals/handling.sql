-- One row for each operation that has begun, with the setup, the move and the wait that it took, beside those that the
-- plan then in force had for it. A figure is blank where the snapshots cannot tell.
--
-- machine_id: Where it began.
-- setup_mm: The change of diameter from the confirmed drawing before, or at first from the machine's `diameter_mm`.
-- planned_setup_mm: The same by the plan. Each planned figure is blank if the plan had no such operation.
-- moved: Whether the lot's wire came from another location.
-- planned_moved: The same by the plan.
-- planned_roller_mismatch: `roller_mismatch` by the plan.
-- planned_wip_tonne_days: `wip_tonne_days` by the plan, with the wait that was over when the plan was made.
with orders as (
    select
        order_id,
        arg_max(route, as_of) as route,
        arg_max(order_kg, as_of) as order_kg,
        arg_max(diameter_mm, as_of) as diameter_mm,
        arg_max(components, as_of) as components,
        arg_max(wire_location, as_of) as wire_location
    from history.orders
    group by all
),

begun as (
    select
        done.*,
        machines.location,
        machines.rollers,
        machines.diameter_mm as set_up_mm
    from actuals.confirmations as done
    asof left join history.machines as machines
        on done.machine_id = machines.machine_id and done.actual_start >= machines.as_of
),

taken as (
    select
        begun.*,
        begun.stage = 2 as is_lot,
        lag(orders.diameter_mm, 1, begun.set_up_mm) over along_machine as previous_mm,
        case when is_lot then 0 else abs(orders.diameter_mm - previous_mm) end as setup_mm,
        is_lot and begun.location != coalesce(drawing.location, orders.wire_location) as moved,
        case when is_lot then begun.rollers - coalesce(drawing.components, orders.components) else 0 end as spare,
        orders.order_kg / begun.lots / 1000 as tonnes,
        case when not is_lot or orders.route = 'bunch' then begun.actual_start else drawing.actual_end end as ready
    from begun
    left join orders on begun.order_id = orders.order_id
    left join begun as drawing on begun.order_id = drawing.order_id and drawing.stage = 1
    window along_machine as (partition by begun.machine_id order by begun.actual_start)
    qualify row_number() over (partition by begun.order_id, begun.machine_id, begun.actual_start, begun.twin) = 1
),

planned as (
    select distinct on (matches.order_id, matches.machine_id, matches.actual_start)
        matches.order_id,
        matches.machine_id,
        matches.actual_start,
        operations.as_of,
        operations.setup_mm,
        operations.moved,
        operations.roller_mismatch,
        operations.wip_tonne_days
    from actuals.matches as matches
    inner join history.operations as operations
        on
            matches.as_of = operations.as_of
            and matches.order_id = operations.order_id
            and matches.planned_machine_id = operations.machine_id
            and matches.planned_start = operations.start
    where matches.actual_start is not null
)

select
    order_id,
    taken.stage,
    machine_id,
    actual_start,
    taken.setup_mm,
    planned.setup_mm as planned_setup_mm,
    taken.moved,
    planned.moved as planned_moved,
    greatest(taken.spare, -2 * taken.spare) as roller_mismatch,
    planned.roller_mismatch as planned_roller_mismatch,
    case
        when actual_start > taken.ready then taken.tonnes * epoch(actual_start - taken.ready) / 86400
        when taken.ready is not null then 0
    end as wip_tonne_days,
    planned.wip_tonne_days
    + case when planned.as_of > taken.ready then taken.tonnes * epoch(planned.as_of - taken.ready) / 86400 else 0 end
        as planned_wip_tonne_days
from taken
left join planned using (order_id, machine_id, actual_start)
order by actual_start, machine_id
