create table results.crew_work (
    run_id varchar not null,
    crew varchar,
    machine_id varchar,
    order_id varchar,
    start timestamp,
    "end" timestamp,
    setter_wait_hours double
);
