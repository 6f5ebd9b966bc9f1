create table results.tuning_trials (
    run_id varchar not null,
    parameter varchar,
    value double,
    seed bigint,
    temperature double,
    cooling_ratio double,
    cooling_interval bigint,
    iterations bigint,
    least_objective double,
    cost double,
    annealing_seconds double,
    chosen boolean
);
