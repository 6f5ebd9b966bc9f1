create table results.run_times (
    run_id varchar not null,
    order_id varchar,
    machine_id varchar,
    "end" timestamp,
    routed_hours double,
    up_hours double
);
