create table derived.unmakeable_orders (
    run_id varchar not null,
    order_id varchar,
    line bigint,
    column_name varchar,
    reason varchar,
    remedy varchar
);
