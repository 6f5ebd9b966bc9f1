create table derived.begun_orders (
    run_id varchar not null,
    order_id varchar,
    machine_id varchar,
    components bigint,
    lots bigint,
    spool_type varchar,
    draw_hours double,
    lots_left bigint,
    is_done boolean,
    stranded_on varchar
);
