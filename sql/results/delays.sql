-- One row for each cause of each late order's lateness, at each stage. What some plan could avoid is shared among the
-- things that held the order up, in proportion to their lengths. Any rest is put down to slow or few machines.
--
-- stage: Where the cause arose: 1 for drawing, 2 for the order's last lot. Blank for what is unavoidable.
-- machine_id: The machine there.
-- cause: unavoidable (with the plant to itself); queue (other orders have the machine, on shift or off);
-- stop (downtime); off_shift (between shifts, with no other order ahead);
-- not_free (before `available_from`); changeover (its own, and those in its queue); transport; fixed_start;
-- setter (the machine waits for one); idle (it waits for other work);
-- or slow (slower or fewer machines than it could have).
-- detail: What the longest changeover was for, or from where to where the wire is carried.
-- start: When the cause first held the order up.
-- end: When it last did.
-- delay_hours: For how long it held the order up, by the clock. Blank for unavoidable and slow.
-- caused_late_hours: Its part of the lateness. An order's rows add up to its `late_hours`.
-- off_shift_hours: The part of `delay_hours` that lies between shifts.
with held_up as (
    select
        order_id,
        sum(delay_hours order by stage, cause) as hours
    from reasons.holdups
    group by all
),

slow_drawings as (
    select
        legs.order_id,
        min(ways.draw_hours) filter (ways.machine_id = legs.machine_id) - min(ways.draw_hours) as extra_hours,
        bool_or(legs.is_last) as is_last
    from reasons.legs as legs
    inner join derived.combinations as ways using (order_id)
    where legs.stage = 1
    group by all
),

late as (
    select
        reasons.order_id,
        reasons.unavoidable_late_hours,
        reasons.late_hours - reasons.unavoidable_late_hours as avoidable_hours,
        least(avoidable_hours / held_up.hours, 1) as late_share,
        greatest(avoidable_hours - coalesce(held_up.hours, 0), 0) as slow_hours,
        if(slow_drawings.is_last, slow_hours, least(slow_hours, coalesce(slow_drawings.extra_hours, 0)))
            as slow_drawing_hours
    from results.late_reasons as reasons
    left join held_up using (order_id)
    left join slow_drawings using (order_id)
),

causes as (
    select
        holdups.*,
        holdups.delay_hours * late.late_share as caused_late_hours
    from reasons.holdups as holdups
    inner join late using (order_id)
    union all by name
    select
        legs.order_id,
        legs.stage,
        legs.machine_id,
        'slow' as cause,
        if(legs.stage = 1, late.slow_drawing_hours, late.slow_hours - late.slow_drawing_hours) as caused_late_hours
    from reasons.legs as legs
    inner join late using (order_id)
    union all by name
    select
        order_id,
        'unavoidable' as cause,
        unavoidable_late_hours as caused_late_hours
    from late
)

select
    order_id,
    stage,
    machine_id,
    cause,
    detail,
    start,
    "end",
    delay_hours,
    caused_late_hours,
    off_shift_hours
from causes
where delay_hours > 0 or caused_late_hours > 1e-9
order by order_id asc, caused_late_hours desc, stage asc, cause asc
