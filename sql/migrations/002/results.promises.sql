create table results.promises (
    run_id varchar not null,
    order_id varchar,
    answer varchar,
    "end" timestamp,
    promise_date date,
    delayed_orders bigint,
    added_late_hours double
);
