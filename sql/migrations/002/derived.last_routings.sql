create table derived.last_routings (
    run_id varchar not null,
    order_id varchar,
    machine_id varchar,
    out_from timestamp,
    machine_hours_left double,
    order_hours_left double,
    is_only_machine boolean
);
