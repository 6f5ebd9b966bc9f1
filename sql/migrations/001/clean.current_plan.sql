create table clean.current_plan (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    lot bigint,
    machine_id varchar,
    start timestamp,
    "end" timestamp,
    spool_type varchar,
    pinned boolean,
    line bigint
);
