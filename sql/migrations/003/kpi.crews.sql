create table kpi.crews (
    run_id varchar not null,
    crew varchar,
    start timestamp,
    "end" timestamp,
    size bigint,
    changeovers bigint,
    busy_hours double,
    utilisation_share double,
    setter_wait_hours double
);
