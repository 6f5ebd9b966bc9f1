create table derived.crew_shifts (
    run_id varchar not null,
    crew varchar,
    start_seconds bigint,
    end_seconds bigint,
    size bigint
);

create table derived.crew_machines (
    run_id varchar not null,
    machine_id varchar,
    crew varchar
);
