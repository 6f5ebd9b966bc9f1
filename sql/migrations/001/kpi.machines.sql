create table kpi.machines (
    run_id varchar not null,
    machine_id varchar,
    stage bigint,
    location varchar,
    operations bigint,
    operation_kg double,
    busy_hours double,
    changeover_hours double,
    last_end timestamp,
    week_busy_hours double,
    week_up_hours double,
    utilisation_share double
);
