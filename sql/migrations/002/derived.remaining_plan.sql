create table derived.remaining_plan (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    lot bigint,
    machine_id varchar,
    start timestamp,
    "end" timestamp,
    spool_type varchar,
    pinned boolean,
    fixed_start boolean,
    line bigint,
    fate varchar
);
