create table results.promise_delays (
    run_id varchar not null,
    order_id varchar,
    customer varchar,
    due timestamp,
    end_before timestamp,
    "end" timestamp,
    late_hours_before double,
    late_hours double
);
