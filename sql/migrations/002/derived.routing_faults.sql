create table derived.routing_faults (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    has_machine boolean,
    reason varchar,
    remedy varchar
);
