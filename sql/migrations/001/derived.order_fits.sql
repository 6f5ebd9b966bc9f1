create table derived.order_fits (
    run_id varchar not null,
    order_id varchar,
    components bigint,
    spool_type varchar,
    fitting_bunchers bigint,
    close_bunchers bigint
);
