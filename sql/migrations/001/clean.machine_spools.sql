create table clean.machine_spools (
    run_id varchar not null,
    machine_id varchar,
    spool_type varchar,
    line bigint
);
