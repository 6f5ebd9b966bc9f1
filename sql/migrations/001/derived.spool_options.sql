create table derived.spool_options (
    run_id varchar not null,
    order_id varchar,
    components bigint,
    lots bigint,
    spool_type varchar,
    transfer_spool_kg double
);
