create table derived.combinations (
    run_id varchar not null,
    order_id varchar,
    machine_id varchar,
    lots bigint,
    spool_type varchar,
    components bigint,
    transfer_spool_kg double,
    draw_hours double,
    max_lots bigint,
    close_bunchers bigint
);
