create table raw.snapshot (
    run_id varchar not null,
    file varchar,
    line bigint,
    as_of varchar,
    other_columns varchar
);
