create table kpi.locations (
    run_id varchar not null,
    location varchar,
    stage bigint,
    machines bigint,
    operations bigint,
    operation_kg double,
    busy_hours double,
    busy_hours_per_machine double,
    moves bigint,
    utilisation_share double
);
