-- A working step: one row for each changed order, with the first of these causes that fits it, and that in words.
with edited as (
    select
        order_id,
        string_agg(distinct replace(verb, '_', ' '), ', ' order by replace(verb, '_', ' ')) as cells
    from results.edits
    where order_id is not null and verb not in ('move', 'new_order')
    group by all
),

-- The planner's edits are made in the plan that the search starts from.
moved as (
    select distinct edited.order_id
    from clean.current_plan as edited
    anti join reasons.given using (order_id, machine_id, start)
    where
        edited.order_id in (select known.order_id from reasons.given as known)
        and (
            edited.pinned or edited.fixed_start
            or edited.order_id in (select placed.order_id from reasons.placed as placed)
        )
),

evidence as (
    select
        differences.*,
        upsets.* exclude (order_id),
        edited.cells,
        kept.can_spool,
        moved.order_id is not null as is_moved,
        differences.change = 'rerouted' or differences."end" > differences.end_before as gives_way
    from reasons.change_kinds as differences
    left join reasons.upsets as upsets using (order_id)
    left join derived.kept_choices as kept using (order_id)
    left join edited using (order_id)
    left join moved using (order_id)
    where differences.change is not null
),

judged as (
    select
        *,
        case
            when change in ('set_aside', 'new') then change
            when began_elsewhere_before then 'floor'
            when is_moved then 'planner'
            when stopped_machine_id is not null and gives_way then 'stop'
            when change = 'rerouted' and (lacks_routing_before or not can_spool) then 'rules'
            when cells is not null then 'planner'
            when unchanged_late_hours > late_hours + if(late_hours > 0, 0.1, 0) then 'lateness'
            when moves + roller_mismatch < moves_before + roller_mismatch_before then 'handling'
            when rival_order_id is not null and gives_way then 'room'
            when change = 'retimed' then 'knock_on'
            else 'whole_plan'
        end as cause
    from evidence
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
                stopped_machine_id || if(
                    year(stopped_until) = 9999,
                    ' is out of service',
                    strftime(stopped_until, ' is not available until %Y-%m-%d %H:%M')
                )
        when 'rules' then 'The routings or spools no longer allow it to be made as planned'
        when 'planner' then coalesce('The planner has set: ' || cells, 'The planner has moved it')
        when 'lateness'
            then
                format('Left as it was, it would be {:.1f} h late', greatest(unchanged_late_hours, 0.1))
                || if(late_hours > 0, format(', not {:.1f}', late_hours), '')
        when 'handling'
            then
                'It needs less handling: ' || concat_ws(
                    ', ',
                    if(moves_before != moves, format('lots moved from {} to {}', moves_before, moves), null),
                    if(
                        roller_mismatch_before != roller_mismatch,
                        format('roller mismatch from {} to {}', roller_mismatch_before, roller_mismatch),
                        null
                    )
                )
        when 'room' then format('It makes room for {} on {}', rival_order_id, rival_machine_id)
        when 'knock_on' then 'The work around it runs at other times than planned'
        else 'It suits the plan as a whole: setups, waiting copper or other orders'
    end || '.' as reason
from judged
