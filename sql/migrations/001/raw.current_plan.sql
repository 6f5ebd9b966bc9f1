create table raw.current_plan (
    run_id varchar not null,
    file varchar,
    line bigint,
    order_id varchar,
    stage varchar,
    lot varchar,
    machine_id varchar,
    start varchar,
    "end" varchar,
    spool_type varchar,
    pinned varchar,
    other_columns varchar
);
