-- A working step: one row for each operation of each plan before which the plant's own rules add a changeover.
with orders as (
    select
        order_id as subject,
        columns('^(order_id|tinned|family|wire_count|material|diameter_mm)$')::varchar
    from clean.orders
),

machines as (
    select
        machine_id as subject,
        columns('^(?:last_)?(order_id|tinned|family|wire_count|material|diameter_mm)$')::varchar as "\1"  -- noqa: RF05
    from clean.machines
),

subjects as (
    select *, false as is_machine from orders  -- noqa: LT09
    union all by name
    select *, true as is_machine from machines  -- noqa: LT09
),

-- Unknown values have no row, and so change nothing.
known as (
    unpivot subjects on columns(* exclude (subject, is_machine)) into name attribute value value
),

changes as (
    select
        sequenced.plan,
        sequenced.machine_id,
        sequenced.stage,
        sequenced.position,
        later.attribute,
        earlier.value as old_value,
        later.value as new_value,
        -- A rule may name each value or leave it blank. Joins on equality keep a large table of rules quick.
        unnest([earlier.value, earlier.value, null, null]) as from_value,
        unnest([later.value, null, later.value, null]) as to_value
    from measure.sequenced as sequenced
    inner join known as later on sequenced.order_id = later.subject and not later.is_machine
    inner join known as earlier
        on
            coalesce(sequenced.previous_order_id, sequenced.machine_id) = earlier.subject
            and (sequenced.position = 1) = earlier.is_machine
            and later.attribute = earlier.attribute
            and later.value != earlier.value
    where not sequenced.running and later.attribute in (select rules.attribute from clean.changeovers as rules)
),

holding as (
    select
        changes.*,
        rules.hours,
        rules.cost
    from changes
    inner join clean.changeovers as rules
        on
            changes.attribute = rules.attribute
            and changes.from_value is not distinct from rules.from_value
            and changes.to_value is not distinct from rules.to_value
    where coalesce(rules.stage = changes.stage, true) and coalesce(rules.machine_id = changes.machine_id, true)
    qualify row_number() over (
        partition by changes.plan, changes.machine_id, changes.position, changes.attribute
        order by
            list_count([rules.from_value, rules.to_value, rules.stage::varchar, rules.machine_id]) desc,
            rules.hours desc, rules.cost desc
    ) = 1
)

select
    plan,
    machine_id,
    position,
    sum(hours order by attribute) as hours,
    sum(cost order by attribute) as cost,
    string_agg(
        case attribute
            when 'tinned' then if(new_value::boolean, 'plain to tinned', 'tinned to plain')
            when 'order_id' then 'another order'
            else replace(attribute, '_', ' ') || ' ' || old_value || ' to ' || new_value
        end,
        '; ' order by hours desc, attribute asc
    ) as causes
from holding
where hours > 0 or cost > 0
group by all
