create table clean.routings (
    run_id varchar not null,
    order_id varchar,
    machine_id varchar,
    hours double,
    components bigint,
    line bigint
);
