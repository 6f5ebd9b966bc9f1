create table kpi.totals (
    run_id varchar not null,
    plan varchar,
    planned_orders bigint,
    late_orders bigint,
    on_time_share double,
    cost double,
    wip_tonne_days double,
    last_end timestamp
);
