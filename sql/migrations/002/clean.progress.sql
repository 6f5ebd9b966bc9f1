create table clean.progress (
    run_id varchar not null,
    order_id varchar,
    machine_id varchar,
    start timestamp,
    "end" timestamp,
    done_kg double,
    lots bigint,
    spool_type varchar,
    line bigint
);
