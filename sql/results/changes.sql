-- One row for each order that the final plan makes differently from the plan in force, as the floor was given
-- it: before any edit that this run makes. Finished work is left out.
--
-- change: The greatest of: set_aside; rerouted (another drawing machine, bunchers, lot count or spool type, which
-- `changed_orders` counts too, unless it is the planner's own move); new; resequenced (it overtakes work on its
-- machine); retimed (by an hour or more, or across its due time).
-- cause: The likeliest, read from the two plans: set_aside; new; floor (begun on another machine); stop; rules (its old
-- way is no longer possible); planner; lateness (its own); handling (fewer moves and rollers); room (for an urgent
-- order); knock_on (from work around it); or whole_plan.
-- reason: The cause in words.
-- became_late: Whether it is late now, and was not in the plan in force.
-- no_longer_late: Whether it was late in the plan in force, and is not now.
-- drawing_machine_id_before: Its drawing machine in the plan in force.
-- drawing_machine_id: Its drawing machine now. Blank if it is drawn already.
-- bunchers_before: Its bunchers in the plan in force, with the number of lots on each that has several.
-- bunchers: Its bunchers now.
-- lots_before: Its unfinished lots in the plan in force.
-- lots: Its unfinished lots now.
-- spool_type_before: Its spool type in the plan in force.
-- start_before: When the plan in force starts what is left of it, or `as_of` if that is later.
-- start: When it starts now.
-- end_before: When the plan in force ends it.
-- end: When it ends now.
-- late_hours_before: How late that was, by its present due time.
-- overtaken_order_id: The first order that it now goes ahead of, if any.
-- overtaken_on: The machine where it does.
select
    order_id,
    ways.change,
    causes.cause,
    causes.reason,
    ways.became_late,
    ways.no_longer_late,
    ways.drawing_machine_id_before,
    ways.drawing_machine_id,
    ways.bunchers_before,
    ways.bunchers,
    ways.lots_before,
    ways.lots,
    ways.spool_type_before,
    ways.spool_type,
    ways.start_before,
    ways.start,
    ways.end_before,
    ways."end",
    ways.late_hours_before,
    ways.late_hours,
    ways.overtaken_order_id,
    ways.overtaken_on
from reasons.change_kinds as ways
inner join reasons.change_causes as causes using (order_id)
order by
    list_position(['set_aside', 'rerouted', 'new', 'resequenced', 'retimed'], ways.change),
    least(ways.start, ways.start_before),
    order_id
