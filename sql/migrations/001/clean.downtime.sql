create table clean.downtime (
    run_id varchar not null,
    machine_id varchar,
    start timestamp,
    "end" timestamp,
    line bigint
);
