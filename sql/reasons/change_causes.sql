-- A working step: one row for each changed order, with the first of these causes that fits it, and that in words.
with edited as (
    select
        order_id,
        string_agg(distinct replace(column_name, '_', ' '), ', ' order by replace(column_name, '_', ' ')) as cells
    from clean.edits
    group by all
),

judged as (
    select
        differences.*,
        upsets.* exclude (order_id),
        edited.cells,
        change = 'rerouted' or now."end" > was."end" as gives_way,
        case
            when change in ('set_aside', 'new') then change
            when was.began_elsewhere then 'floor'
            when upsets.stop is not null and gives_way then 'stop'
            when change = 'rerouted' and (was.lacks_routing or not kept.can_spool) then 'rules'
            when edited.cells is not null then 'planner'
            when unchanged_late_hours > now.late_hours + if(now.late_hours > 0, 0.1, 0) then 'lateness'
            when now.moves + now.roller_mismatch < was.moves + was.roller_mismatch then 'handling'
            when upsets.rival is not null and gives_way then 'room'
            when change = 'retimed' then 'knock_on'
            else 'whole_plan'
        end as cause
    from reasons.differences as differences
    left join reasons.upsets as upsets using (order_id)
    left join derived.kept_choices as kept using (order_id)
    left join edited using (order_id)
    where change is not null
)

select
    order_id,
    cause,
    case cause
        when 'set_aside' then 'Set aside: ' || rtrim(set_aside_reason, '.')
        when 'new' then 'It is not in the plan in force'
        when 'floor' then 'It has begun on another machine than planned'
        when 'stop'
            then
                stop.machine_id || if(
                    year(stop."end") = 9999,
                    ' is out of service',
                    strftime(stop."end", ' is not available until %Y-%m-%d %H:%M')
                )
        when 'rules' then 'The routings or spools no longer allow it to be made as planned'
        when 'planner' then 'The planner has set: ' || cells
        when 'lateness'
            then
                format('Left as it was, it would be {:.1f} h late', greatest(unchanged_late_hours, 0.1))
                || if(now.late_hours > 0, format(', not {:.1f}', now.late_hours), '')
        when 'handling'
            then
                'It needs less handling: ' || concat_ws(
                    ', ',
                    if(was.moves != now.moves, format('lots moved from {} to {}', was.moves, now.moves), null),
                    format('roller mismatch from {} to {}', was.roller_mismatch::bigint, now.roller_mismatch::bigint)
                )
        when 'room' then format('It makes room for {} on {}', rival.order_id, rival.machine_id)
        when 'knock_on' then 'The work around it runs at other times than planned'
        else 'It suits the plan as a whole: setups, waiting copper or other orders'
    end || '.' as reason
from judged
