create table results.period_allocation (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    lot bigint,
    machine_id varchar,
    period bigint,
    period_start timestamp,
    allocated_hours double
);
