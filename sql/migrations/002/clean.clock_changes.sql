create table clean.clock_changes (
    run_id varchar not null,
    start timestamp,
    "end" timestamp
);
