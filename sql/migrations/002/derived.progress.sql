create table derived.progress (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    lot bigint,
    machine_id varchar,
    began_on varchar,
    state varchar,
    share_left double,
    began timestamp,
    start timestamp,
    "end" timestamp,
    lots bigint,
    spool_type varchar,
    components bigint,
    hours double,
    line bigint
);
