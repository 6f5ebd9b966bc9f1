create table derived.cut_off_routings (
    run_id varchar not null,
    order_id varchar,
    machine_id varchar
);
