create table results.bounds (
    run_id varchar not null,
    method varchar,
    lower_bound double
);
