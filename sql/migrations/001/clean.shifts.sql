create table clean.shifts (
    run_id varchar not null,
    machine_id varchar,
    location varchar,
    start_seconds bigint,
    end_seconds bigint
);
