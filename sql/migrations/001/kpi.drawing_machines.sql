create table kpi.drawing_machines (
    run_id varchar not null,
    plan varchar,
    machine_id varchar,
    operations bigint,
    setup_mm double,
    d_min_slack_hours double,
    d_max_slack_hours double
);
