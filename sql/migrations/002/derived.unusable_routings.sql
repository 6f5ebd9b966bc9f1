create table derived.unusable_routings (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    machine_id varchar,
    hours double,
    components bigint,
    from_rates boolean,
    cause varchar,
    out_from timestamp
);
