create table derived.stranded_orders (
    run_id varchar not null,
    order_id varchar,
    drawers varchar,
    spool_weight varchar,
    loads varchar,
    stock varchar,
    is_bunched_by_rates boolean
);
