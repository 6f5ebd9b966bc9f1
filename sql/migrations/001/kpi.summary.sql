create table kpi.summary (
    run_id varchar not null,
    read_orders bigint,
    planned_orders bigint,
    set_aside_orders bigint,
    late_orders bigint,
    unavoidably_late_orders bigint,
    on_time_share double,
    cost double,
    erp_cost double,
    sequential_cost double,
    lower_bound double,
    gap_share double,
    drawing_utilisation_share double,
    bunching_utilisation_share double,
    wip_tonne_days double,
    saved_tonne_days double,
    last_end timestamp
);
