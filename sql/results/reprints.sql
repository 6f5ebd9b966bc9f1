-- One row for each machine whose dispatch list differs from the one that the floor was given, and so needs reprinting.
-- Work that has been done since, and times that move by less than eight hours, are no reason to.
--
-- first_change: When the first operation that differs was to start, or now starts.
-- added_operations: How many are new on its list.
-- removed_operations: How many that were still to do have left it.
-- altered_operations: How many overtake others, have other lots, spools or ways to go, have a new fixed start, or start
-- eight hours or more earlier or later.
with compared as (
    select
        places.machine_id,
        places.start,
        case
            when queues.order_id is null then if(places.is_final, 'added', 'removed')
            when
                queues.overtakes
                or abs(epoch(queues.start - queues.start_before)) >= if(queues.fixed_start, 60, 8 * 3600)
                or (
                    ways.change = 'rerouted'
                    and (
                        ways.lots != ways.lots_before
                        or ways.spool_type != ways.spool_type_before
                        or ways.moves != ways.moves_before
                    )
                )
                then 'altered'
        end as difference,
        places.is_final
    from reasons.places as places
    left join reasons.queues as queues using (order_id, machine_id, turn)
    left join reasons.change_kinds as ways using (order_id)
)

select
    compared.machine_id,
    machines.stage,
    machines.location,
    min(compared.start) as first_change,
    count(*) filter (compared.difference = 'added') as added_operations,
    count(*) filter (compared.difference = 'removed') as removed_operations,
    count(*) filter (compared.difference = 'altered' and compared.is_final) as altered_operations
from compared
inner join clean.machines as machines using (machine_id)
where compared.difference is not null
group by all
order by first_change, compared.machine_id
