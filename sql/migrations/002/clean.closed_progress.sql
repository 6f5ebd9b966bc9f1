create table clean.closed_progress (
    run_id varchar not null,
    order_id varchar,
    machine_id varchar,
    start timestamp,
    "end" timestamp,
    lots bigint,
    line bigint
);
