create table clean.overtime (
    run_id varchar not null,
    machine_id varchar,
    start timestamp,
    "end" timestamp
);
