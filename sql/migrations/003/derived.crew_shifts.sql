create table derived.crew_shifts (
    run_id varchar not null,
    crew varchar,
    start_seconds bigint,
    end_seconds bigint,
    size bigint
);
