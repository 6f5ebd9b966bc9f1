create table clean.spool_types (
    run_id varchar not null,
    spool_type varchar,
    min_kg double,
    max_kg double,
    line bigint
);
