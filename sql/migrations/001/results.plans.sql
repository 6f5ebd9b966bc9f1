create table results.plans (
    run_id varchar not null,
    plan varchar,
    order_id varchar,
    stage bigint,
    lot bigint,
    machine_id varchar,
    start timestamp,
    "end" timestamp,
    spool_type varchar
);
