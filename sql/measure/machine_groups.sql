-- A working step: one row for each machine, with its group of like machines.
with wires as (
    select
        routings.machine_id,
        bool_or(orders.tinned is true) as runs_tinned,
        bool_or(orders.tinned is not true) as runs_plain
    from derived.routings as routings
    inner join clean.orders as orders using (order_id)
    group by all
),

named as (
    select
        machines.machine_id,
        machines.stage,
        machines.location,
        wires.runs_tinned,
        wires.runs_plain,
        concat_ws(
            ', ',
            if(machines.stage = 1, 'Drawing', 'Bunching'),
            machines.location,
            if(
                machines.stage = 1, machines.channels || ' channels',
                machines.rollers || if(machines.rollers = 1, ' roller', ' rollers')
            ),
            case
                when wires.machine_id is null then 'no routing'
                when not wires.runs_plain and bool_or(wires.runs_plain) over in_stage then 'tinned only'
                when wires.runs_tinned and not bool_and(wires.runs_tinned) over in_stage then 'tinned too'
            end
        ) as machine_group
    from clean.machines as machines
    left join wires using (machine_id)
    window in_stage as (partition by machines.stage)
)

select
    machine_id,
    stage,
    location,
    machine_group,
    case
        when count(runs_plain) over in_group = count(runs_plain) over in_stage then null
        when count_if(runs_tinned) over in_group = nullif(count_if(runs_tinned) over in_stage, 0) then 'tinned wire'
        when count_if(runs_plain) over in_group = nullif(count_if(runs_plain) over in_stage, 0) then 'plain wire'
    end as only_group_for
from named
window in_stage as (partition by stage), in_group as (partition by machine_group)
