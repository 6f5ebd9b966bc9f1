create table results.tuning_trace (
    run_id varchar not null,
    parameter varchar,
    value double,
    seed bigint,
    iteration bigint,
    objective double
);
