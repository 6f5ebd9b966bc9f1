create table results.set_aside_orders (
    run_id varchar not null,
    order_id varchar,
    line bigint,
    reason varchar
);
