-- A working step: one row for a late order's drawing, and one for its last lot.
-- An order is ready for a machine, arrives there once it has been carried, and queues unless its start is fixed.
-- A drawing machine may stand idle so that no copper waits. That time counts as spent waiting for the buncher.
with late as (
    select
        operations.*,
        least(greatest(orders.release, snapshot.as_of), operations.start) as released,
        min(operations.lot) over there as first_lot_there,
        min(operations.start) over there as first_start_there
    from reasons.operations as operations
    inner join results.orders as orders using (order_id)
    cross join clean.snapshot as snapshot
    where operations.is_late
    window there as (partition by operations.order_id, operations.machine_id)
    qualify
        row_number() over (
            partition by operations.order_id, operations.stage order by operations."end" desc, operations.lot desc
        ) = 1
),

idling as (
    select
        late.order_id,
        sum(epoch(timeline."end" - greatest(timeline.start, late.released))) as seconds
    from late
    inner join reasons.timeline as timeline
        on late.machine_id = timeline.machine_id and late.released < timeline."end" and late.start >= timeline."end"
    where late.stage = 1 and not late.fixed_start and timeline.activity = 'idle'
    group by all
),

readied as (
    select
        late.*,
        coalesce(
            drawings."end" - to_seconds(coalesce(idling.seconds, 0)) - (drawings."end" - drawings.start)
            * if(settings.overlap, 1 - late.first_lot_there / late.lots, 0),
            late.released
        ) as ready,
        if(late.moved, coalesce(settings.transport_hours, 0), 0) as transport_hours
    from late
    left join late as drawings on late.order_id = drawings.order_id and late.stage > drawings.stage
    left join idling on drawings.order_id = idling.order_id
    cross join clean.settings as settings
)

select
    order_id,
    stage,
    machine_id,
    from_location,
    location,
    ready,
    least(ready + to_seconds(transport_hours * 3600), start) as arrives,
    if(fixed_start, start, arrives) as queues,
    start,
    "end",
    stage = max(stage) over (partition by order_id) as is_last,
    first_start_there
from readied
