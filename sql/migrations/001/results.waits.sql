create table results.waits (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    machine_id varchar,
    ahead_order_id varchar,
    wait_hours double
);
