create table derived.fallback_loads (
    run_id varchar not null,
    order_id varchar,
    components bigint,
    pairing bigint,
    spool_type varchar
);
