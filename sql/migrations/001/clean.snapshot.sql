create table clean.snapshot (
    run_id varchar not null,
    as_of timestamp,
    line bigint
);
