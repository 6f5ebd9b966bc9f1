create table kpi.costs (
    run_id varchar not null,
    plan varchar,
    term varchar,
    amount double,
    weight double,
    cost double
);
