alter table kpi.summary add column done_orders bigint;
alter table kpi.summary add column orders_due_this_week bigint;
alter table kpi.summary add column on_time_share_this_week double;
alter table kpi.summary add column barely_on_time_orders bigint;
alter table kpi.summary add column bound_is_above_cost boolean;
