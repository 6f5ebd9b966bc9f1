create table results.order_bounds (
    run_id varchar not null,
    order_id varchar,
    earliest_end timestamp,
    unavoidable_late_hours double,
    least_cost double
);
