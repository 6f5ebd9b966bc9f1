create table results.delays (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    machine_id varchar,
    cause varchar,
    detail varchar,
    start timestamp,
    "end" timestamp,
    delay_hours double,
    caused_late_hours double
);
