create table derived.due_bounds (
    run_id varchar not null,
    order_id varchar,
    mean_bunching_hours double,
    d_min timestamp,
    d_max timestamp
);
