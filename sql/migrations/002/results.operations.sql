alter table results.operations add column due_date date;
alter table results.operations add column running boolean;
alter table results.operations add column kg_left double;
alter table results.operations add column fixed_start boolean;
alter table results.operations add column changeover_cost double;
alter table results.operations add column changeover_causes varchar;
alter table results.operations add column order_late_hours_once double;
update results.operations set
    due_date = (due - interval 1 second)::date,
    running = false,
    kg_left = operation_kg,
    fixed_start = false,
    changeover_cost = 0,
    order_late_hours_once = if(
        rowid in (
            select arg_max(rowid, ("end", lot)) from results.operations
            group by run_id, order_id
        ), late_hours, 0
    );
