create table kpi.comparison (
    run_id varchar not null,
    kpi varchar,
    value double,
    base_value double,
    no_change_value double,
    least_by_seed double,
    most_by_seed double,
    is_within_noise boolean
);
