create table derived.crew_machines (
    run_id varchar not null,
    machine_id varchar,
    crew varchar
);
