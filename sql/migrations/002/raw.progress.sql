create table raw.progress (
    run_id varchar not null,
    file varchar,
    line bigint,
    order_id varchar,
    machine_id varchar,
    start varchar,
    "end" varchar,
    done_kg varchar,
    lots varchar,
    spool_type varchar,
    other_columns varchar
);
