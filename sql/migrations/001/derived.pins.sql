create table derived.pins (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    lot bigint,
    machine_id varchar,
    position bigint
);
