create table raw.downtime (
    run_id varchar not null,
    file varchar,
    line bigint,
    machine_id varchar,
    start varchar,
    "end" varchar,
    other_columns varchar
);
