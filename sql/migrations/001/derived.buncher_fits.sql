create table derived.buncher_fits (
    run_id varchar not null,
    components bigint,
    spool_type varchar,
    machine_id varchar,
    roller_mismatch bigint
);
