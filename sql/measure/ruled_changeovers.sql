-- A working step: one row for each operation of each plan before which the plant's own rules add or forbid a change.
with orders as (
    select
        order_id,
        [order_id, tinned::varchar, family, wire_count::varchar, material, diameter_mm::varchar] as setup
    from clean.orders
),

machines as (
    select
        machine_id,
        [
            last_order_id, last_tinned::varchar, last_family, last_wire_count::varchar, last_material,
            diameter_mm::varchar
        ] as setup
    from clean.machines
),

-- The attributes are taken apart only once an operation has found its neighbour, or all orders would be paired.
neighbours as (
    select
        sequenced.plan,
        sequenced.machine_id,
        sequenced.stage,
        sequenced.location,
        sequenced.position,
        unnest(['order_id', 'tinned', 'family', 'wire_count', 'material', 'diameter_mm', 'wires_drawn']) as attribute,
        unnest(coalesce(earlier.setup, machines.setup) || [sequenced.previous_wires_drawn::varchar]) as old_value,
        unnest(later.setup || [sequenced.wires_drawn::varchar]) as new_value
    from measure.sequenced as sequenced
    inner join machines on sequenced.machine_id = machines.machine_id
    inner join orders as later on sequenced.order_id = later.order_id
    left join orders as earlier on sequenced.previous_order_id = earlier.order_id
    where not sequenced.running
),

-- An unknown value changes nothing. A rule may name each value and the machine, or leave them blank: joins on equality
-- keep a large table of rules quick.
changes as (
    select
        *,
        unnest(repeat([old_value, old_value, null, null], 2)) as from_value,
        unnest(repeat([new_value, null], 4)) as to_value,
        unnest(repeat([machine_id], 4) || repeat([null], 4)) as rule_machine_id
    from neighbours
    where old_value != new_value and attribute in (select attribute from clean.changeovers)  -- noqa: RF02
),

holding as (
    select
        changes.plan,
        changes.machine_id,
        changes.position,
        changes.attribute,
        rules.hours,
        rules.cost,
        rules.forbidden is true as is_forbidden,
        case changes.attribute
            when 'tinned' then if(changes.new_value = 'true', 'plain to tinned', 'tinned to plain')
            when 'order_id' then 'another order'
            else replace(changes.attribute, '_', ' ') || ' ' || changes.old_value || ' to ' || changes.new_value
        end as cause
    from changes
    inner join clean.changeovers as rules
        on
            changes.attribute = rules.attribute
            and changes.from_value is not distinct from rules.from_value
            and changes.to_value is not distinct from rules.to_value
            and changes.rule_machine_id is not distinct from rules.machine_id
    where coalesce(rules.stage = changes.stage, true) and coalesce(rules.location = changes.location, true)
    qualify row_number() over (
        partition by changes.plan, changes.machine_id, changes.position, changes.attribute
        order by
            list_count([rules.from_value, rules.to_value, rules.stage::varchar, rules.location, rules.machine_id]) desc,
            is_forbidden desc, rules.hours desc, rules.cost desc
    ) = 1
)

select
    plan,
    machine_id,
    position,
    sum(hours order by attribute) as hours,
    sum(cost order by attribute) as cost,
    string_agg(cause, '; ' order by hours desc, attribute asc) filter (hours > 0 or cost > 0) as causes,
    string_agg(cause, '; ' order by attribute) filter (is_forbidden) as forbidden_change
from holding
where hours > 0 or cost > 0 or is_forbidden
group by all
