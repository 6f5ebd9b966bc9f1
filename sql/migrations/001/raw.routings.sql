create table raw.routings (
    run_id varchar not null,
    file varchar,
    line bigint,
    order_id varchar,
    machine_id varchar,
    hours varchar,
    components varchar,
    other_columns varchar
);
