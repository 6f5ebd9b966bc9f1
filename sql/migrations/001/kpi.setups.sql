create table kpi.setups (
    run_id varchar not null,
    plan varchar,
    setup_mm double,
    first_10_days_setup_mm double
);
