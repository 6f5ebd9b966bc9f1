create table derived.kept_choices (
    run_id varchar not null,
    order_id varchar,
    machine_id varchar,
    lots bigint,
    spool_type varchar,
    can_draw boolean,
    can_spool boolean
);
