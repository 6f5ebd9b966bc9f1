create table derived.flexibility (
    run_id varchar not null,
    order_id varchar,
    drawing_machines bigint,
    combinations bigint
);
