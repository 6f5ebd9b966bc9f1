create table results.promise_risks (
    run_id varchar not null,
    order_id varchar,
    customer varchar,
    due timestamp,
    on_time_chance_before double,
    on_time_chance double,
    sales_date_before date,
    sales_date date
);
