create table results.paces (
    run_id varchar not null,
    machine_id varchar,
    pace double,
    operations bigint
);
