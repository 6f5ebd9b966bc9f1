create table results.measure_bounds (
    run_id varchar not null,
    term varchar,
    least_amount double
);
