-- One row for each buncher that can take a component count on a spool type. An order's bunchers are those of its
-- routings that stand here. A blank count or type, which only stock has, fits everywhere.
--
-- roller_mismatch: What a lot adds to that cost term: the spare rollers, or twice the portable ones.
with loads as (
    select distinct
        components,
        spool_type
    from derived.spool_options
),

bunchers as (
    select
        machines.machine_id,
        machines.rollers,
        machines.portable_rollers,
        list(machine_spools.spool_type) as spool_types
    from clean.machines as machines
    left join clean.machine_spools as machine_spools using (machine_id)
    where machines.stage = 2
    group by all
)

select
    loads.components,
    loads.spool_type,
    bunchers.machine_id,
    coalesce(greatest(bunchers.rollers - loads.components, 2 * (loads.components - bunchers.rollers)), 0)
        as roller_mismatch
from loads
inner join bunchers on coalesce(loads.components, 0) <= bunchers.rollers + bunchers.portable_rollers
where loads.spool_type is null or list_contains(bunchers.spool_types, loads.spool_type)
