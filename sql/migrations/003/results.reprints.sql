create table results.reprints (
    run_id varchar not null,
    machine_id varchar,
    stage bigint,
    location varchar,
    first_change timestamp,
    added_operations bigint,
    removed_operations bigint,
    altered_operations bigint
);
