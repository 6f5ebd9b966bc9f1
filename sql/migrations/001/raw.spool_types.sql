create table raw.spool_types (
    run_id varchar not null,
    file varchar,
    line bigint,
    spool_type varchar,
    min_kg varchar,
    max_kg varchar,
    other_columns varchar
);
