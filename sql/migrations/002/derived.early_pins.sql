create table derived.early_pins (
    run_id varchar not null,
    order_id varchar,
    machine_id varchar,
    start timestamp,
    line bigint
);
