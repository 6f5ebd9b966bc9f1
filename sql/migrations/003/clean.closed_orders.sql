create table clean.closed_orders (
    run_id varchar not null,
    order_id varchar,
    status varchar
);
