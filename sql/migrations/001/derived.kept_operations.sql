create table derived.kept_operations (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    lot bigint,
    machine_id varchar,
    start timestamp,
    line bigint,
    to_pin boolean,
    obstacle varchar
);
