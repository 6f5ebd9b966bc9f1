create table derived.shift_downtime (
    run_id varchar not null,
    machine_id varchar,
    start_seconds bigint,
    end_seconds bigint
);
