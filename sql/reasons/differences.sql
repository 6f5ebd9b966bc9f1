-- A working step: one row for each order of either of two plans, with both plans' ways and how they differ.
-- A comparison with a missing side counts as no change: an order that is stock by now has not moved.
with was as (
    select columns('(.*)') as "\1_before"  -- noqa: RF05
    from reasons.ways
    where not is_final
),

now as (
    from reasons.ways
    where is_final
)

select
    now.* replace (coalesce(now.order_id, was.order_id_before) as order_id),  -- noqa: AM04
    was.*,
    (now.late_hours > 0) is true and (was.late_hours_before > 0) is not true as became_late,
    (now.late_hours = 0 and was.late_hours_before > 0) is true as no_longer_late,
    (now.drawing_machine_id != was.drawing_machine_id_before) is true as drawing_moved,
    (now.bunchers != was.bunchers_before and len(was.bunchers_before) > 0) is true as bunching_moved,
    (abs(epoch(now."end" - was.end_before)) >= 3600) is true as retimed,
    was.order_id_before is null as added,
    now.order_id is null as dropped
from now
full join was on now.order_id = was.order_id_before
