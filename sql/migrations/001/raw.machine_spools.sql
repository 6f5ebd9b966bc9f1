create table raw.machine_spools (
    run_id varchar not null,
    file varchar,
    line bigint,
    machine_id varchar,
    spool_type varchar,
    other_columns varchar
);
