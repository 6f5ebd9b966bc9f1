create table results.noise (
    run_id varchar not null,
    run_time_spread double,
    days_between_breakdowns double,
    repair_hours double,
    likely_chance double,
    operations bigint
);
